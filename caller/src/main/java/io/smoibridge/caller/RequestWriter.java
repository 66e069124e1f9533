package io.smoibridge.caller;

import io.smoibridge.schemas.Source;
import java.time.Duration;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/** Writes records, and tells those that are certainly not in Kafka from those that may be. For the sender thread. */
final class RequestWriter {
    /** Hears once of each record, on any thread. */
    interface Listener {
        void written(Source position);

        void notWritten(int attempt, Exception cause);

        void perhapsWritten(Exception cause);
    }

    private final Producer<byte[], byte[]> producer;
    private final @Nullable Metric retries;

    private RequestWriter(Producer<byte[], byte[]> producer) {
        this.producer = producer;
        this.retries = producer.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("record-retry-total"))
                .filter(metric -> metric.metricName().group().equals("producer-metrics"))
                .findAny()
                .orElse(null);
    }

    /** Owns the producer, even if this fails. It fetches the topic's metadata, so that the first request need not wait. */
    static RequestWriter open(Producer<byte[], byte[]> producer, String topic) {
        try {
            producer.partitionsFor(topic);
            return new RequestWriter(producer);
        } catch (RuntimeException e) {
            producer.close(Duration.ZERO);
            throw e;
        }
    }

    void write(ProducerRecord<byte[], byte[]> record, int attempt, Listener listener) {
        Thread sender = Thread.currentThread();
        Object retriesBefore = retries == null ? null : retries.metricValue();
        try {
            var unused = producer.send(record, (written, failure) -> {
                if (failure == null) {
                    listener.written(new Source(written.topic(), written.partition(), written.offset()));
                } else if (Thread.currentThread().equals(sender) || refusedAtOnce(failure, retriesBefore)) {
                    // The producer calls back on the sender's thread only for a record that it has not queued.
                    listener.notWritten(attempt, failure);
                } else {
                    listener.perhapsWritten(failure);
                }
            });
        } catch (RuntimeException e) {
            listener.perhapsWritten(e);
        }
    }

    /** The producer reports only its last error. If it has retried, a broker may have kept the record before that. */
    private boolean refusedAtOnce(Exception failure, @Nullable Object retriesBefore) {
        boolean refusal = failure instanceof AuthorizationException
                || failure instanceof RecordTooLargeException
                || failure instanceof InvalidRecordException
                || failure instanceof InvalidTimestampException;
        return refusal && retries != null && retries.metricValue().equals(retriesBefore);
    }

    void close(Duration wait) {
        producer.close(wait.isNegative() ? Duration.ZERO : wait);
    }
}
