package io.smoibridge.ceiling;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PageFormat;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ledger.Stamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.common.Uuid;

/** Replies and ledger pages as the bridge writes them for the benchmark's top-ups. For one thread. */
final class Samples {

    private static final String COMMAND = "MODI PPS BALANCE";
    private static final int WRITES = 1_024;

    private final List<byte[]> replies = new ArrayList<>();
    private final List<Entry> entries = new ArrayList<>();
    private final Progress progress =
            new Progress(Uuid.randomUuid(), System.currentTimeMillis(), AnsweredOffsets.below(WRITES));
    private final String group;
    private List<byte[]> pages = List.of();
    private int writesInPages;

    Samples(String group, String requests) {
        this.group = group;
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < WRITES; i++) {
            add(new Source(requests, 0, 100_000L + i), random);
        }
    }

    byte[] reply(int index) {
        return replies.get(index % WRITES);
    }

    /** A claim and an outcome for each write. Nearly all transactions are of one size, so few pay for the encoding. */
    List<byte[]> pages(int writes) {
        if (writes != writesInPages) {
            List<Entry> wanted = new ArrayList<>(2 * writes);
            for (int i = 0; i < 2 * writes; i++) {
                wanted.add(entries.get(i % entries.size()));
            }
            pages = PageFormat.write(group, 1, wanted, progress);
            writesInPages = writes;
        }
        return pages;
    }

    private void add(Source source, SplittableRandom random) {
        String id = "w" + random.nextInt(10_000_000, 14_000_000);
        String msisdn = "139000" + random.nextInt(10_000, 100_000);
        int balance = random.nextInt(10_000_000, 99_000_000);
        Map<String, String> params = Map.of(
                "ORGBALANCE",
                String.valueOf(balance),
                "LASTBALANCE",
                String.valueOf(balance + 1),
                "SUCCNUM",
                "1",
                "SUCCLIST",
                msisdn,
                "FAILNUM",
                "0",
                "FAILLIST",
                "");
        byte[] reply = Wire.REPLY.avro(Reply.newBuilder()
                .setRequestId(id)
                .setStatus(Status.SUCCEEDED)
                .setCommand(COMMAND)
                .setRetn(0)
                .setDesc("Operation succeeded.")
                .setParams(params)
                .setSource(source)
                .build());
        long now = System.currentTimeMillis();
        Digest content = new Digest(random.nextLong(), random.nextLong());
        Stamp stamp = new Stamp(random.nextLong(), now, content, source.getOffset(), now);
        String sent = COMMAND + ":MSISDN=\"" + msisdn + "\",INCRMENT=1,COMMENT=\"" + id + '"';
        replies.add(reply);
        entries.add(new Entry.Claim(id, stamp, msisdn, COMMAND, sent));
        entries.add(new Entry.Conclusion(id, reply));
    }
}
