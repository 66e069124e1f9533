package io.smoibridge.service.commit;

import io.smoibridge.service.kafka.Futures;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Kafka's producer, with a failed send blamed on the topic that refused it. Owned by the commit thread. */
public final class KafkaTransactionalProducer implements TransactionalProducer {

    private final Producer<byte[], byte[]> producer;
    private SendFailure sendFailure = new SendFailure();

    public KafkaTransactionalProducer(Producer<byte[], byte[]> producer) {
        this.producer = producer;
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
    public LongSupplier send(ProducerRecord<byte[], byte[]> record) {
        try {
            sendFailure.throwIfAny();
            Future<RecordMetadata> sent = producer.send(record, sendFailure);
            return () -> Futures.await(sent).offset();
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
            producer.commitTransaction();
        });
    }

    @Override
    public Mono<Void> abort() {
        return Mono.fromRunnable(producer::abortTransaction);
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private Mono<Void> step(Runnable call) {
        return Mono.<Void>fromRunnable(call).onErrorMap(KafkaException.class, sendFailure::explain);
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
                        || error instanceof InvalidTimestampException
                        || error instanceof TopicAuthorizationException;
                first.compareAndSet(
                        null,
                        topicsFault ? new RefusedRecordException(metadata.topic(), error) : new KafkaException(error));
            }
        }

        void throwIfAny() {
            KafkaException failure = first.get();
            if (failure != null) {
                throw failure;
            }
        }

        KafkaException explain(KafkaException consequence) {
            return first.get() instanceof RefusedRecordException refused ? refused : consequence;
        }
    }
}
