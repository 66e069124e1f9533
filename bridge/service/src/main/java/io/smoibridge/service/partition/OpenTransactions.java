package io.smoibridge.service.partition;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns of a transaction that stays open, since no record behind it can be read. Owned by the pipeline thread. */
final class OpenTransactions {

    /** Longer than Kafka takes to abort the transaction of a bridge that crashed. */
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private record Open(long offset, long seenAt, boolean reported) {}

    private static final Logger LOG = LoggerFactory.getLogger(OpenTransactions.class);

    private Map<TopicPartition, Open> open = Map.of();

    /**
     * @param stable the last stable offset of each partition that has unread records
     * @param ends the high watermarks, taken no later
     */
    void observe(Map<TopicPartition, Long> stable, Map<TopicPartition, Long> ends, long nanoTime) {
        Map<TopicPartition, Open> now = new HashMap<>();
        stable.forEach((partition, offset) -> {
            long held = ends.getOrDefault(partition, offset) - offset;
            if (held <= 0) {
                return;
            }
            Open known = open.get(partition);
            if (known == null || known.offset() != offset) {
                known = new Open(offset, nanoTime, false);
            } else if (!known.reported() && nanoTime - known.seenAt() >= PATIENCE.toNanos()) {
                LOG.warn(
                        "A producer has left a transaction open at offset {} of {} for over {} s, and {} records wait"
                                + " until it ends or times out. `kafka-transactions describe-producers` names the producer."
                                + " If that is a bridge, `smoi-bridge recover` ends it.",
                        offset,
                        partition,
                        PATIENCE.toSeconds(),
                        held);
                known = new Open(offset, known.seenAt(), true);
            }
            now.put(partition, known);
        });
        open = now;
    }
}
