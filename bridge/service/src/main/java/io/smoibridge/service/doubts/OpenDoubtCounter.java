package io.smoibridge.service.doubts;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.Partitions;
import io.smoibridge.service.kafka.RecordFormats;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts open doubts by following the doubts topic, since other instances open them and operators close them. Its own
 * thread owns everything but {@link #count}.
 */
public final class OpenDoubtCounter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(OpenDoubtCounter.class);
    private static final int MAX_COUNTED = 100_000;
    private static final Duration CATCHING_UP = Duration.ofMillis(200);
    private static final Duration FOLLOWING = Duration.ofSeconds(30);
    private static final Duration RETRY = Duration.ofSeconds(10);

    private final BridgeConfig config;
    private final KafkaClients kafka;
    private final Thread thread = new Thread(this::run, "smoi-open-doubts");
    /** Digests of record keys, which may be long. */
    private final Set<UUID> open = new HashSet<>();

    private boolean failing;
    private boolean overflowed;
    private volatile boolean closed;
    private volatile double count = Double.NaN;

    public OpenDoubtCounter(BridgeConfig config) {
        this.config = config;
        this.kafka = new KafkaClients(config.kafka());
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    /** NaN while the topic has not been read to its end. */
    public double count() {
        return count;
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }

    private void run() {
        while (!closed) {
            try (RecordFormats formats = RecordFormats.failingFast(config.registry())) {
                Consumer<byte[], byte[]> reader = kafka.toolConsumer();
                try {
                    follow(reader, formats);
                } finally {
                    // The interrupt has done its work, and would only make the client log a failed close.
                    Thread.interrupted();
                    reader.close(CloseOptions.timeout(Duration.ZERO));
                }
            } catch (RuntimeException e) {
                count = Double.NaN;
                if (!failing && !closed) {
                    LOG.warn(
                            "Open doubts cannot be counted for now. {}",
                            e instanceof KafkaException ? KafkaErrors.explain(e, config.kafka()) : e.getMessage());
                }
                failing = true;
                pause();
            }
        }
    }

    /** Returns when the topic has to be read afresh. */
    private void follow(Consumer<byte[], byte[]> reader, RecordFormats formats) {
        open.clear();
        overflowed = false;
        String topic = config.topics().doubts();
        List<TopicPartition> partitions = Partitions.of(reader, topic);
        reader.assign(partitions);
        Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
        boolean caughtUp = false;
        while (!closed && Partitions.of(reader, topic).size() == partitions.size()) {
            caughtUp = caughtUp
                    || ends.entrySet().stream().allMatch(end -> reader.position(end.getKey()) >= end.getValue());
            if (caughtUp) {
                count = open.size();
                failing = false;
            }
            boolean wasFull = overflowed && !open.isEmpty();
            reader.poll(caughtUp ? FOLLOWING : CATCHING_UP).forEach(record -> apply(record, formats));
            if (wasFull && open.isEmpty()) {
                return;
            }
        }
    }

    private void apply(ConsumerRecord<byte[], byte[]> record, RecordFormats formats) {
        if (record.key() == null) {
            return;
        }
        UUID key = UUID.nameUUIDFromBytes(record.key());
        try {
            if (record.value() == null || formats.readNow(Wire.DOUBT, record).getState() != DoubtState.OPEN) {
                open.remove(key);
            } else if (open.size() < MAX_COUNTED) {
                open.add(key);
            } else {
                overflowed = true;
            }
        } catch (BadRecordException e) {
            LOG.debug("Skipped {}-{}@{}: {}", record.topic(), record.partition(), record.offset(), e.getMessage());
        }
    }

    private void pause() {
        try {
            if (!closed) {
                Thread.sleep(RETRY.toMillis());
            }
        } catch (InterruptedException e) {
            closed = true;
        }
    }
}
