package io.smoibridge.service.commit;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.ledger.PartitionLedger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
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
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/** One try at committing some sections. Runs on the commit thread. */
final class Transaction implements Callback {

    private final List<Section> sections;
    private final Map<PartitionLedger.Update, Future<RecordMetadata>> lastPages = new HashMap<>();
    private final AtomicReference<@Nullable KafkaException> sendFailure = new AtomicReference<>();
    private long ownedAt;

    Transaction(List<Section> sections) {
        this.sections = sections;
    }

    /** @param timedOut hears of each time-out of the commit, and says whether to go on waiting */
    void run(
            Producer<byte[], byte[]> producer,
            @Nullable ConsumerGroupMetadata group,
            Predicate<KafkaException> timedOut) {
        try {
            producer.beginTransaction();
            Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
            for (Section section : sections) {
                for (ProducerRecord<byte[], byte[]> record : section.records()) {
                    Future<?> unused = send(producer, record);
                }
                Section.Partition partition = section.partition();
                if (partition != null) {
                    sendPages(producer, partition);
                    offsets.put(partition.ownership().partition(), partition.offset());
                }
            }
            ownedAt = System.nanoTime();
            if (!offsets.isEmpty()) {
                producer.sendOffsetsToTransaction(offsets, requireNonNull(group));
            }
            commit(producer, timedOut);
        } catch (KafkaException e) {
            throw sendFailure.get() instanceof RefusedRecordException refused ? refused : e;
        }
    }

    private void sendPages(Producer<byte[], byte[]> producer, Section.Partition partition) {
        int number = partition.ownership().partition().partition();
        for (byte[] page : partition.ledger().pages()) {
            lastPages.put(
                    partition.ledger(),
                    send(producer, new ProducerRecord<>(partition.ledgerTopic(), number, null, page)));
        }
    }

    /** Stops at the first failure: each further record for a topic that is gone would block as long again. */
    private Future<RecordMetadata> send(Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record) {
        throwIfSendFailed();
        return producer.send(record, this);
    }

    private void throwIfSendFailed() {
        KafkaException failure = sendFailure.get();
        if (failure != null) {
            throw failure;
        }
    }

    /** After a time-out the commit may have happened, and asking again is the only way to learn. */
    private void commit(Producer<byte[], byte[]> producer, Predicate<KafkaException> timedOut) {
        while (true) {
            throwIfSendFailed();
            try {
                producer.commitTransaction();
                return;
            } catch (TimeoutException e) {
                if (!timedOut.test(e)) {
                    throw e;
                }
            }
        }
    }

    /** Runs on the producer's thread. Only the first failure counts: it fails the records behind it as well. */
    @Override
    public void onCompletion(RecordMetadata metadata, @Nullable Exception error) {
        if (error != null) {
            boolean topicsFault = error instanceof RecordTooLargeException
                    || error instanceof RecordBatchTooLargeException
                    || error instanceof InvalidRecordException
                    || error instanceof InvalidTimestampException
                    || error instanceof TopicAuthorizationException;
            sendFailure.compareAndSet(
                    null,
                    topicsFault ? new RefusedRecordException(metadata.topic(), error) : new KafkaException(error));
        }
    }

    /** On the pipeline thread. */
    void announce() {
        sections.forEach(section -> section.listener().committed(ownedAt));
    }

    /** Writes the committed entries to the cache, and returns what the pipeline thread is to do afterwards. */
    Runnable cache() {
        Map<PartitionLedger.Update, Long> positions = new HashMap<>();
        lastPages.forEach((update, page) -> {
            update.cache();
            positions.put(update, Futures.await(page).offset());
        });
        return () -> positions.forEach(PartitionLedger.Update::cached);
    }
}
