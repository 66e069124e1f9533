package io.smoibridge.service.commit;

import io.smoibridge.service.kafka.Futures;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Kafka's producer, with a failed send blamed on the topic that refused it. Owned by the commit thread. */
public final class KafkaTransactionalProducer implements TransactionalProducer {

    private static final long SLOW_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Producer<byte[], byte[]> producer;
    /** The client sends a request again only after an answer, or after closing the connection that it went out on. */
    private final @Nullable Metric closedConnections;

    private SendFailure sendFailure = new SendFailure();
    private boolean stray;

    public KafkaTransactionalProducer(Producer<byte[], byte[]> producer) {
        this.producer = producer;
        this.closedConnections = producer.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("connection-close-total"))
                .findFirst()
                .orElse(null);
    }

    @Override
    public Mono<Void> init() {
        return Mono.fromRunnable(producer::initTransactions);
    }

    @Override
    public void begin() {
        sendFailure = new SendFailure();
        producer.beginTransaction();
    }

    /** Stops at the first failure: each further record for a topic that is gone would block as long again. */
    @Override
    public Supplier<RecordMetadata> send(ProducerRecord<byte[], byte[]> record) {
        try {
            sendFailure.throwIfAny();
            Future<RecordMetadata> sent = producer.send(record, sendFailure);
            return () -> Futures.await(sent);
        } catch (KafkaException e) {
            throw sendFailure.explain(e);
        }
    }

    @Override
    public Mono<Void> sendOffsets(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
        return step(() -> producer.sendOffsetsToTransaction(offsets, group));
    }

    @Override
    public Mono<Void> commit() {
        return step(() -> {
            sendFailure.throwIfAny();
            end(producer::commitTransaction);
        });
    }

    @Override
    public Mono<Void> abort() {
        return Mono.fromRunnable(() -> end(producer::abortTransaction));
    }

    @Override
    public boolean mayHaveStrayRequest() {
        return stray;
    }

    private void end(Runnable call) {
        boolean strayBefore = stray;
        Object closedBefore = closedConnections();
        long began = System.nanoTime();
        // It stays set if the call fails, since a call that timed out is made again.
        stray = true;
        call.run();
        stray = strayBefore || !closedBefore.equals(closedConnections()) || System.nanoTime() - began > SLOW_NANOS;
    }

    private Object closedConnections() {
        return closedConnections == null ? 0 : closedConnections.metricValue();
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private Mono<Void> step(Runnable call) {
        return Mono.<Void>fromRunnable(call).onErrorMap(KafkaException.class, failure -> sendFailure.explain(failure));
    }

    /** Only the first failure of a transaction counts: it fails the records behind it as well. */
    private static final class SendFailure implements Callback {
        private final AtomicReference<@Nullable KafkaException> first = new AtomicReference<>();

        /** Runs on the producer's thread. */
        @Override
        public void onCompletion(RecordMetadata metadata, @Nullable Exception error) {
            if (error != null) {
                boolean topicsFault = error instanceof RecordTooLargeException
                        || error instanceof RecordBatchTooLargeException
                        || error instanceof InvalidRecordException
                        || error instanceof InvalidTimestampException;
                first.compareAndSet(
                        null,
                        topicsFault
                                ? new RefusedRecordException(Set.of(metadata.topic()), error)
                                : blame(new KafkaException(error)));
            }
        }

        void throwIfAny() {
            KafkaException failure = first.get();
            if (failure != null) {
                throw failure;
            }
        }

        KafkaException explain(KafkaException consequence) {
            return first.get() instanceof RefusedRecordException refused ? refused : blame(consequence);
        }

        /** Under the older protocol one forbidden topic fails the records of all, so only the error knows which it was. */
        private static KafkaException blame(KafkaException failure) {
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                if (cause instanceof TopicAuthorizationException denied
                        && !denied.unauthorizedTopics().isEmpty()) {
                    return new RefusedRecordException(denied.unauthorizedTopics(), denied);
                }
            }
            return failure;
        }
    }
}
