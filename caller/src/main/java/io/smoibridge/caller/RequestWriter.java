package io.smoibridge.caller;

import io.smoibridge.schemas.Source;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes records, and tells those that are certainly not in Kafka from those that may be. For the sender thread. */
final class RequestWriter {
    /** Hears once of each record, on any thread. */
    interface Listener {
        void written(Source position);

        void notWritten(int attempt, Exception cause);

        void perhapsWritten(Exception cause);
    }

    private static final Logger LOG = LoggerFactory.getLogger(RequestWriter.class);

    private final Supplier<Producer<byte[], byte[]>> producers;
    private volatile Producer<byte[], byte[]> producer;
    private volatile boolean closed;
    private @Nullable Metric retries;

    private RequestWriter(Supplier<Producer<byte[], byte[]>> producers, Producer<byte[], byte[]> first) {
        this.producers = producers;
        this.producer = first;
        this.retries = retriesOf(first);
    }

    private static @Nullable Metric retriesOf(Producer<?, ?> producer) {
        return producer.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("record-retry-total"))
                .filter(metric -> metric.metricName().group().equals("producer-metrics"))
                .findAny()
                .orElse(null);
    }

    /** It fetches the topic's metadata, so that the first request need not wait. */
    static RequestWriter open(Supplier<Producer<byte[], byte[]>> producers, String topic) {
        Producer<byte[], byte[]> producer = producers.get();
        try {
            producer.partitionsFor(topic);
            return new RequestWriter(producers, producer);
        } catch (RuntimeException e) {
            producer.close(Duration.ZERO);
            throw e;
        }
    }

    void write(ProducerRecord<byte[], byte[]> record, int attempt, Listener listener) {
        Thread sender = Thread.currentThread();
        Metric counted = retries;
        Object retriesBefore = counted == null ? null : counted.metricValue();
        try {
            var unused = producer.send(record, (written, failure) -> {
                if (failure == null) {
                    listener.written(new Source(written.topic(), written.partition(), written.offset()));
                } else if (Thread.currentThread().equals(sender) || refusedAtOnce(failure, counted, retriesBefore)) {
                    // The producer calls back on the sender's thread only for a record that it has not queued.
                    listener.notWritten(attempt, failure);
                } else {
                    listener.perhapsWritten(failure);
                }
            });
        } catch (RuntimeException e) {
            listener.perhapsWritten(e);
            if (!(e instanceof InterruptException)) {
                replaceProducer(e);
            }
        }
    }

    /** One that throws is in a fatal state, which it never leaves. Its records end as perhaps written, and are sent again. */
    private void replaceProducer(RuntimeException cause) {
        Producer<byte[], byte[]> broken = producer;
        try {
            producer = closed ? broken : producers.get();
            retries = retriesOf(producer);
            LOG.warn("Kafka's producer has failed, and is replaced: {}", cause.toString());
            broken.close(Duration.ZERO);
        } catch (KafkaException e) {
            LOG.warn("Kafka's producer has failed, and cannot be replaced for now: {}", e.toString());
        }
        if (closed) {
            producer.close(Duration.ZERO);
        }
    }

    /** The producer reports only its last error. If it has retried, a broker may have kept the record before that. */
    private static boolean refusedAtOnce(Exception failure, @Nullable Metric retries, @Nullable Object retriesBefore) {
        boolean refusal = failure instanceof AuthorizationException
                || failure instanceof RecordTooLargeException
                || failure instanceof InvalidRecordException
                || failure instanceof InvalidTimestampException;
        return refusal && retries != null && retries.metricValue().equals(retriesBefore);
    }

    void close(Duration wait) {
        closed = true;
        producer.close(wait.isNegative() ? Duration.ZERO : wait);
    }
}
