package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.wire.Wire;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;

/** Has the bridges of a run settle their doubts from the simulator's log. */
final class Settling {
    /** Some ten minutes of the default load, at about 300 bytes a row. */
    static final int LOG_ROWS = 750_000;

    static final int LEAST_PERCENT = 99;

    /** Longer than any fault holds a command back: in a silent link, a frozen bridge or a narrow SMP's queue. */
    private static final Duration LOG_COMPLETE_AFTER = Duration.ofSeconds(20);

    private static final Duration PATIENCE = LOG_COMPLETE_AFTER.multipliedBy(3);

    private Settling() {}

    static void configure(BridgeSettings settings) {
        settings.set("settle.time-zone", "UTC")
                .set("settle.first-ask-after", "1s")
                .set("settle.clock-difference", "1s")
                .set("settle.log-complete-after", LOG_COMPLETE_AFTER.toSeconds() + "s")
                .set("settle.max-rate", 50);
    }

    /** Returns once no doubt is open, or none has been settled for a while. */
    static void await(String bootstrapServers) {
        Set<ByteBuffer> open = new HashSet<>();
        try (TopicReader doubts = new TopicReader(bootstrapServers, Tuning.NAMES.doubts())) {
            boolean progress = true;
            while (progress && countOpen(doubts, open) > 0) {
                int before = open.size();
                progress = Waits.within(PATIENCE, () -> countOpen(doubts, open) < before);
            }
        }
    }

    private static int countOpen(TopicReader doubts, Set<ByteBuffer> open) {
        doubts.readToEnd(record -> {
            if (Wire.DOUBT.read(record.value()).getState() == DoubtState.OPEN) {
                open.add(ByteBuffer.wrap(record.key()));
            } else {
                open.remove(ByteBuffer.wrap(record.key()));
            }
        });
        return open.size();
    }
}
