package io.smoibridge.service.cli.doubts;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.cli.terminal.Terminal;
import io.smoibridge.service.cli.terminal.ToolException;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.Partitions;
import io.smoibridge.service.kafka.RecordFormats;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** The doubts topic as a table, in which the newest record under a key is the doubt's present state. */
final class DoubtsTopic implements AutoCloseable {
    /** A doubt and where it stands, which is where its verdict must go for compaction to replace it. */
    record Entry(Doubt doubt, int partition, ByteBuffer key) {}

    private static final int MAX_DOUBTS = 200_000;
    private static final Duration POLL = Duration.ofMillis(100);

    private final BridgeConfig config;
    private final KafkaClients kafka;
    private final RecordFormats formats;
    private final Terminal terminal;
    private int unreadable;

    DoubtsTopic(BridgeConfig config, Terminal terminal) {
        this.config = config;
        this.kafka = new KafkaClients(config.kafka());
        this.formats = RecordFormats.failingFast(config.registry());
        this.terminal = terminal;
    }

    /** Those whose present state is wanted, oldest first. */
    List<Entry> find(Predicate<Doubt> wanted) {
        Map<ByteBuffer, Entry> found = new HashMap<>();
        try {
            Consumer<byte[], byte[]> reader = kafka.toolConsumer();
            try {
                readToEnd(reader, wanted, found);
            } finally {
                reader.close(CloseOptions.timeout(Duration.ZERO));
            }
        } catch (KafkaException e) {
            throw new ToolException(KafkaErrors.explain(e, config.kafka()), e);
        }
        return found.values().stream()
                .sorted(Comparator.comparing((Entry entry) -> entry.doubt().getSentAt())
                        .thenComparing(Entry::key))
                .toList();
    }

    void replace(Entry entry, Doubt settled) throws InterruptedException {
        String topic = config.topics().doubts();
        byte[] value =
                formats.encodingNow(config.eventsFormat(), topic, Wire.DOUBT).write(Wire.DOUBT, settled);
        try (Producer<byte[], byte[]> writer = kafka.toolProducer()) {
            writer.send(new ProducerRecord<>(
                            topic, entry.partition(), entry.key().array(), value))
                    .get();
        } catch (KafkaException | ExecutionException e) {
            throw new ToolException(KafkaErrors.explain(e, config.kafka()), e);
        }
    }

    @Override
    public void close() {
        formats.close();
    }

    private void readToEnd(Consumer<byte[], byte[]> reader, Predicate<Doubt> wanted, Map<ByteBuffer, Entry> found) {
        List<TopicPartition> partitions = Partitions.of(reader, config.topics().doubts());
        reader.assign(partitions);
        Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
        long leastLeft = Long.MAX_VALUE;
        long lastProgress = System.nanoTime();
        for (long left = left(reader, ends); left > 0; left = left(reader, ends)) {
            if (left < leastLeft) {
                leastLeft = left;
                lastProgress = System.nanoTime();
            } else if (System.nanoTime() - lastProgress > KafkaClients.TOOL_PATIENCE.toNanos()) {
                throw new TimeoutException();
            }
            reader.poll(POLL).forEach(record -> apply(record, wanted, found));
        }
    }

    private static long left(Consumer<?, ?> reader, Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - reader.position(end.getKey())))
                .sum();
    }

    private void apply(ConsumerRecord<byte[], byte[]> record, Predicate<Doubt> wanted, Map<ByteBuffer, Entry> found) {
        if (record.key() == null) {
            return;
        }
        ByteBuffer key = ByteBuffer.wrap(record.key());
        try {
            Doubt doubt = record.value() == null ? null : formats.readNow(Wire.DOUBT, record);
            if (doubt != null && wanted.test(doubt)) {
                found.put(key, new Entry(doubt, record.partition(), key));
            } else {
                found.remove(key);
            }
        } catch (BadRecordException e) {
            if (++unreadable <= 10) {
                terminal.remark("Skipped partition " + record.partition() + ", offset " + record.offset() + ": "
                        + e.getMessage());
            }
        }
        if (found.size() > MAX_DOUBTS) {
            throw new ToolException(
                    "There are over " + MAX_DOUBTS + " such doubts. Read " + record.topic() + " with a Kafka client.");
        }
    }
}
