package io.smoibridge.service.commit;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.PartitionLedger;
import io.smoibridge.service.time.Time;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** One try at committing some batches. Runs on the commit thread. */
final class TransactionAttempt {

    private record SentPages(PartitionLedger.Update update, Supplier<RecordMetadata> last) {}

    private final List<Batch> batches;
    private final List<SentPages> sentPages = new ArrayList<>();
    private long ownedAt;

    /** Leaves out the batches whose partitions have gone, and pins the others. It must be run. */
    TransactionAttempt(List<Batch> batches) {
        this.batches = batches.stream().filter(Batch::pin).toList();
    }

    /** @param onCommitFailure says after which failures of the commit to ask again */
    Mono<Void> run(
            TransactionalProducer producer, @Nullable ConsumerGroupMetadata group, Time time, Retry onCommitFailure) {
        if (batches.isEmpty()) {
            return Mono.empty();
        }
        return Mono.defer(() -> send(producer, group, time))
                .doOnTerminate(() -> batches.forEach(Batch::unpin))
                .then(producer.commit().retryWhen(onCommitFailure));
    }

    private Mono<Void> send(TransactionalProducer producer, @Nullable ConsumerGroupMetadata group, Time time) {
        producer.begin();
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        for (Batch batch : batches) {
            batch.records().forEach(producer::send);
            Batch.Partition partition = batch.partition();
            if (partition != null) {
                sendPages(producer, partition);
                offsets.put(partition.ownership().partition(), partition.offset());
            }
        }
        ownedAt = time.nanoTime();
        // This is the fence: the group takes offsets only from a member of its present generation.
        return offsets.isEmpty() ? Mono.empty() : producer.sendOffsets(offsets, requireNonNull(group));
    }

    private void sendPages(TransactionalProducer producer, Batch.Partition partition) {
        Supplier<RecordMetadata> last = null;
        for (ProducerRecord<byte[], byte[]> page : partition.ledger().records()) {
            last = producer.send(page);
        }
        sentPages.add(new SentPages(partition.ledger(), requireNonNull(last)));
    }

    /** Once it has committed: when a broker took one of its pages, by that broker's clock. */
    OptionalLong appendedAt() {
        return sentPages.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(sentPages.get(0).last().get().timestamp());
    }

    /** On the pipeline thread. */
    void announce() {
        batches.forEach(batch -> batch.listener().committed(ownedAt));
    }

    /** Writes the committed entries to the cache, and returns what the pipeline thread is to do afterwards. */
    Runnable cache() {
        List<Runnable> cached = new ArrayList<>();
        CacheException fault = null;
        for (SentPages pages : sentPages) {
            long offset = pages.last().get().offset();
            try {
                pages.update().cache(offset);
            } catch (CacheException e) {
                // The other caches get their share all the same, or their next checkpoints would pass over it.
                fault = e;
            }
            cached.add(() -> pages.update().cached(offset));
        }
        if (fault != null) {
            throw fault;
        }
        return () -> cached.forEach(Runnable::run);
    }
}
