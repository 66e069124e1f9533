package io.smoibridge.ceiling;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import org.apache.kafka.common.utils.Utils;

/** Makes up one partition's top-ups, as the bridge would have recorded the benchmark's. For one thread. */
final class TopUps {

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record TopUp(String id, String msisdn, ClaimMetadata stamp, byte[] reply) {

        Entry.Claim claim() {
            String sent = COMMAND + ":MSISDN=\"" + msisdn + "\",INCRMENT=1,COMMENT=\"" + id + '"';
            return new Entry.Claim(id, stamp, msisdn, COMMAND, sent);
        }

        Entry.Conclusion conclusion() {
            return new Entry.Conclusion(id, reply);
        }

        Entry.Outcome outcome() {
            return new Entry.Outcome(id, stamp, reply);
        }
    }

    private static final String COMMAND = "MODI PPS BALANCE";
    private static final long FIRST_MSISDN = 13_900_000_000L;
    private static final int SUBSCRIBERS = 100_000;

    private final List<String> subscribers = new ArrayList<>();
    private final SplittableRandom random;
    private final String requests;
    private final int partition;
    private long offset;

    TopUps(String requests, int partition, int partitions) {
        this.random = new SplittableRandom(-1 - partition);
        this.requests = requests;
        this.partition = partition;
        for (int i = 0; i < SUBSCRIBERS; i++) {
            String msisdn = Long.toString(FIRST_MSISDN + i);
            if (Utils.toPositive(Utils.murmur2(key(msisdn))) % partitions == partition) {
                subscribers.add(msisdn);
            }
        }
    }

    /** @param repeatable whether it gets the true digest of its request, which takes longer than all the rest */
    TopUp next(boolean repeatable) {
        String id = new UUID(random.nextLong(), random.nextLong()).toString();
        String msisdn = subscribers.get(random.nextInt(subscribers.size()));
        Digest content = repeatable
                ? Digest.of(
                        key(msisdn),
                        new Request(id, COMMAND, Map.of("MSISDN", msisdn, "INCRMENT", 1L, "COMMENT", id), null, false))
                : new Digest(random.nextLong(), random.nextLong());
        long now = System.currentTimeMillis();
        ClaimMetadata stamp = new ClaimMetadata(random.nextLong(), now, content, offset, now);
        return new TopUp(id, msisdn, stamp, reply(id, msisdn, new Source(requests, partition, offset++)));
    }

    private byte[] reply(String id, String msisdn, Source source) {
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
        Reply reply = new Reply();
        reply.setRequestId(id);
        reply.setStatus(Status.SUCCEEDED);
        reply.setCommand(COMMAND);
        reply.setRetn(0);
        reply.setDesc("Operation succeeded.");
        reply.setParams(params);
        reply.setRows(List.of());
        reply.setEarlierParts(List.of());
        reply.setSource(source);
        return Wire.REPLY.avro(reply);
    }

    private static byte[] key(String msisdn) {
        return msisdn.getBytes(StandardCharsets.UTF_8);
    }
}
