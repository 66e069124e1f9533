package io.smoibridge.service.commit;

import static io.smoibridge.service.ledger.InMemoryLedger.ID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.InMemoryCaches;
import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.PartitionLedger;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.ledger.RestoreProgress;
import io.smoibridge.service.time.VirtualTime;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

class TransactionAttemptTest {

    private final VirtualTime time = new VirtualTime();
    private final InMemoryCaches caches = new InMemoryCaches();
    private final LedgerRestorer restorer =
            new LedgerRestorer(new InMemoryLedger(time), caches, new RestoreProgress(time), InMemoryLedger.RULES, time);
    private final RestorePool pool =
            new RestorePool(List.of(new RestorePool.Member(time.worker(), restorer)), RestorePool.TURN, time);

    /** A cache that missed one transaction and stored the next would take the missed writes for new ones after a restart. */
    @Test
    void aCacheThatFailsDoesNotKeepTheTransactionFromTheOtherCaches() {
        TransactionAttempt transaction = new TransactionAttempt(List.of(batch(0), batch(1), batch(2)));
        commit(transaction);
        caches.fail(1);

        assertThatThrownBy(transaction::cache).isInstanceOf(CacheException.class);

        assertThat(caches.partitionsThatKnow("pay")).containsExactly(0, 2);
    }

    private Batch batch(int number) {
        TopicPartition partition = new TopicPartition("smoi.requests", number);
        PartitionLedger ledger = pool.run(partition, (reader, turn) -> reader.restore(partition, ID, ID, turn))
                .block()
                .ledger();
        ledger.correct(InMemoryLedger.outcome("pay"));
        return new Batch(
                List.of(),
                new Batch.Partition(
                        new Ownership(partition),
                        new OffsetAndMetadata(1),
                        ledger.cut(InMemoryLedger.PROGRESS, time.millis())),
                ownedAt -> {});
    }

    @SuppressWarnings("removal") // Kafka offers no other way to make the metadata.
    private void commit(TransactionAttempt transaction) {
        TransactionalProducer producer = new KafkaTransactionalProducer(
                new MockProducer<>(true, null, new ByteArraySerializer(), new ByteArraySerializer()));
        producer.init()
                .then(Mono.defer(
                        () -> transaction.run(producer, new ConsumerGroupMetadata("group"), time, Retry.max(0))))
                .block();
    }
}
