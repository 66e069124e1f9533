package io.smoibridge.ceiling;

import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PageFormat;
import io.smoibridge.service.ledger.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;

/** Replies and ledger pages as the bridge writes them for the benchmark's top-ups. For one thread. */
final class Samples {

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
        TopUps source = new TopUps(requests, 0, 1);
        List<TopUps.TopUp> topUps =
                Stream.generate(() -> source.next(false)).limit(WRITES).toList();
        for (int i = 0; i < WRITES; i++) {
            replies.add(topUps.get(i).reply());
            entries.add(topUps.get(i).claim());
            // In the bridge's ledgers too, an outcome is too far from its claim to be compressed against it.
            entries.add(topUps.get((i + WRITES / 2) % WRITES).conclusion());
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
}
