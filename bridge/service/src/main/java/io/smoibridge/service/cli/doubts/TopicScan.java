package io.smoibridge.service.cli.doubts;

import io.smoibridge.service.cli.terminal.ToolException;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads stretches of topics once, and gives up when Kafka stops answering. */
final class TopicScan {
    private static final Duration POLL = Duration.ofMillis(100);

    private TopicScan() {}

    /** Lends a consumer, and explains its failures in a {@link ToolException}. */
    static <T> T withReader(BridgeConfig config, Function<KafkaConsumer<byte[], byte[]>, T> job) {
        try {
            KafkaConsumer<byte[], byte[]> reader = new KafkaClients(config.kafka()).toolConsumer();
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
    static void using(BridgeConfig config, Consumer<KafkaConsumer<byte[], byte[]>> job) {
        withReader(config, reader -> {
            job.accept(reader);
            return reader;
        });
    }

    /** From the reader's positions to these offsets at least. */
    static void readTo(
            KafkaConsumer<byte[], byte[]> reader,
            Map<TopicPartition, Long> ends,
            Consumer<ConsumerRecord<byte[], byte[]>> records) {
        long leastLeft = Long.MAX_VALUE;
        long lastProgress = System.nanoTime();
        for (long left = pauseFinished(reader, ends); left > 0; left = pauseFinished(reader, ends)) {
            if (left < leastLeft) {
                leastLeft = left;
                lastProgress = System.nanoTime();
            } else if (System.nanoTime() - lastProgress > KafkaClients.TOOL_PATIENCE.toNanos()) {
                throw new TimeoutException();
            }
            reader.poll(POLL).forEach(records);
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
