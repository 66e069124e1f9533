package io.smoibridge.harness.kafka;

import io.smoibridge.harness.host.Waits;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.TopicPartition;

/** Finds the transactions that are open in any partition, Kafka's own included, as {@code kafka-transactions} does. */
public final class OpenTransactions implements AutoCloseable {

    /** One transaction in one partition. */
    public record Open(TopicPartition partition, long producerId, long startOffset, int epoch, int coordinatorEpoch) {}

    private final Admin admin;

    public OpenTransactions(Broker broker) {
        admin = broker.admin();
    }

    public Set<Open> all() {
        Set<Open> open = new HashSet<>();
        Waits.result("the producers", admin.describeProducers(partitions()).all())
                .forEach((partition, state) -> state.activeProducers().stream()
                        .filter(producer ->
                                producer.currentTransactionStartOffset().isPresent())
                        .forEach(producer -> open.add(of(partition, producer))));
        return open;
    }

    /**
     * Those that are open now and will never end, because their coordinator is done with them. Returns as soon as all
     * have ended.
     *
     * @param patience longer than the transactions' time-out
     */
    public Set<Open> hanging(Duration patience) {
        Set<Open> open = all();
        Waits.within(patience, () -> {
            open.retainAll(all());
            return open.isEmpty();
        });
        List<TransactionDescription> known = known();
        open.removeIf(each -> known.stream()
                .anyMatch(transaction -> transaction.producerId() == each.producerId()
                        && transaction.producerEpoch() == each.epoch()
                        && transaction.topicPartitions().contains(each.partition())));
        open.retainAll(all());
        return open;
    }

    /** As {@code kafka-transactions abort --start-offset} does. */
    public void abort(Open open) {
        AbortTransactionSpec spec = new AbortTransactionSpec(
                open.partition(), open.producerId(), (short) open.epoch(), open.coordinatorEpoch());
        Waits.result(
                "the abort in " + open.partition(), admin.abortTransaction(spec).all());
    }

    private static Open of(TopicPartition partition, ProducerState producer) {
        return new Open(
                partition,
                producer.producerId(),
                producer.currentTransactionStartOffset().orElseThrow(),
                producer.producerEpoch(),
                Math.max(0, producer.coordinatorEpoch().orElse(0)));
    }

    private List<TransactionDescription> known() {
        List<String> ids = Waits.result(
                        "the transactions", admin.listTransactions().all())
                .stream()
                .map(TransactionListing::transactionalId)
                .toList();
        return List.copyOf(
                Waits.result("the transactions", admin.describeTransactions(ids).all())
                        .values());
    }

    private List<TopicPartition> partitions() {
        Set<String> names = Waits.result(
                "the topics",
                admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
        return Waits.result("the topics", admin.describeTopics(names).allTopicNames()).values().stream()
                .flatMap(topic ->
                        topic.partitions().stream().map(each -> new TopicPartition(topic.name(), each.partition())))
                .toList();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
