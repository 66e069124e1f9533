package io.smoibridge.service.tools.scan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads stretches of topics once, and gives up when Kafka stops answering. */
public final class TopicScan {
    private static final Duration POLL = Duration.ofMillis(100);

    private TopicScan() {}

    /** Lends a consumer of committed records, and explains its failures in a {@link ToolException}. */
    public static <T> T withReader(ClusterConfig config, Function<KafkaConsumer<byte[], byte[]>, T> job) {
        return withReader(config, IsolationLevel.READ_COMMITTED, job);
    }

    public static <T> T withReader(
            ClusterConfig config, IsolationLevel isolation, Function<KafkaConsumer<byte[], byte[]>, T> job) {
        try {
            KafkaConsumer<byte[], byte[]> reader = new KafkaClients(config.kafka()).scanningConsumer(isolation);
            try {
                return job.apply(reader);
            } finally {
                reader.close(CloseOptions.timeout(Duration.ZERO));
            }
        } catch (KafkaException e) {
            throw new ToolException(KafkaErrors.explain(e, config.kafka()), e);
        }
    }

    /** As {@link #withReader}, for a job with no result. */
    public static void using(ClusterConfig config, Consumer<KafkaConsumer<byte[], byte[]>> job) {
        withReader(config, reader -> {
            job.accept(reader);
            return reader;
        });
    }

    /** What is committed in each partition, from its first record that is dated then or later. */
    public static List<Stretch> since(KafkaConsumer<?, ?> reader, Collection<TopicPartition> partitions, Instant time) {
        long millis = Math.max(0, time.toEpochMilli());
        Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
        Map<TopicPartition, OffsetAndTimestamp> starts =
                reader.offsetsForTimes(partitions.stream().collect(toMap(each -> each, each -> millis)));
        return partitions.stream()
                .map(partition -> {
                    long end = requireNonNull(ends.get(partition));
                    OffsetAndTimestamp start = starts.get(partition);
                    return new Stretch(partition, start == null ? end : start.offset(), end);
                })
                .toList();
    }

    /** The latest date among the partitions' oldest records. An empty partition counts as dated now. */
    public static Instant wholeSince(KafkaConsumer<?, ?> reader, Collection<TopicPartition> partitions) {
        return reader.offsetsForTimes(partitions.stream().collect(toMap(each -> each, each -> 0L))).values().stream()
                .map(oldest -> oldest == null ? Instant.now() : Instant.ofEpochMilli(oldest.timestamp()))
                .reduce(Instant.EPOCH, BinaryOperator.maxBy(Comparator.naturalOrder()));
    }

    /**
     * Reads stretches of different partitions side by side.
     *
     * @param goOn is told between fetches how many more offsets have been passed, and may end the scan
     */
    public static void read(
            KafkaConsumer<byte[], byte[]> reader,
            Collection<Stretch> stretches,
            Consumer<ConsumerRecord<byte[], byte[]>> records,
            LongPredicate goOn) {
        Map<TopicPartition, Long> ends = stretches.stream()
                .filter(stretch -> stretch.length() > 0)
                .collect(toMap(Stretch::partition, Stretch::to));
        if (ends.isEmpty()) {
            return;
        }
        reader.assign(ends.keySet());
        reader.resume(ends.keySet());
        stretches.stream()
                .filter(stretch -> stretch.length() > 0)
                .forEach(stretch -> reader.seek(stretch.partition(), stretch.from()));
        readTo(reader, ends, records, goOn);
    }

    /** From the reader's positions up to these offsets. */
    public static void readTo(
            KafkaConsumer<byte[], byte[]> reader,
            Map<TopicPartition, Long> ends,
            Consumer<ConsumerRecord<byte[], byte[]>> records) {
        readTo(reader, ends, records, passed -> true);
    }

    private static void readTo(
            KafkaConsumer<byte[], byte[]> reader,
            Map<TopicPartition, Long> ends,
            Consumer<ConsumerRecord<byte[], byte[]>> records,
            LongPredicate goOn) {
        long lastProgress = System.nanoTime();
        for (long left = pauseFinished(reader, ends); left > 0; ) {
            ConsumerRecords<byte[], byte[]> polled = reader.poll(POLL);
            for (TopicPartition partition : polled.partitions()) {
                long end = ends.getOrDefault(partition, 0L);
                for (ConsumerRecord<byte[], byte[]> record : polled.records(partition)) {
                    if (record.offset() < end) {
                        records.accept(record);
                    }
                }
            }
            long passed = left - pauseFinished(reader, ends);
            left -= passed;
            if (passed > 0) {
                lastProgress = System.nanoTime();
            } else if (System.nanoTime() - lastProgress > KafkaClients.TOOL_PATIENCE.toNanos()) {
                throw new TimeoutException();
            }
            if (!goOn.test(passed)) {
                return;
            }
        }
    }

    /** Returns how many offsets are left in the others. */
    private static long pauseFinished(KafkaConsumer<?, ?> reader, Map<TopicPartition, Long> ends) {
        long left = 0;
        for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
            long behind = end.getValue() - reader.position(end.getKey());
            if (behind > 0) {
                left += behind;
            } else {
                reader.pause(List.of(end.getKey()));
            }
        }
        return left;
    }
}
