package io.smoibridge.service.tools.recover;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.smoibridge.service.config.Route;
import io.smoibridge.service.consumer.AbandonedTransactions;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.topics.TopicSnapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeProducersResult;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.utils.Utils;

/**
 * Finds the bridge's transactions that are open in a partition though their coordinator has ended them (KAFKA-20734), and aborts them.
 * Its calls block.
 */
final class HangingTransactions {

    record Hanging(TopicPartition partition, ProducerState producer) {
        @Override
        public String toString() {
            return partition + " from offset "
                    + producer.currentTransactionStartOffset().orElseThrow();
        }
    }

    private static final Set<TransactionState> UNDER_WAY = Set.of(
            TransactionState.ONGOING,
            TransactionState.PREPARE_COMMIT,
            TransactionState.PREPARE_ABORT,
            TransactionState.PREPARE_EPOCH_FENCE);

    private final Admin admin;
    private final String group;
    private final TopicSnapshot topics;
    private final Set<String> hidden = new TreeSet<>();

    HangingTransactions(Admin admin, String group, TopicSnapshot topics) {
        this.admin = admin;
        this.group = group;
        this.topics = topics;
    }

    /** The topics that it was not allowed to look at. */
    Set<String> hidden() {
        return hidden;
    }

    /** One that was open both before and after its coordinator was asked has not simply ended meanwhile. */
    List<Hanging> find() {
        List<Hanging> before = open();
        if (before.isEmpty()) {
            return before;
        }
        Map<Long, TransactionListing> known =
                listings().stream().collect(toMap(TransactionListing::producerId, each -> each));
        return open().stream()
                .filter(each ->
                        before.stream().anyMatch(earlier -> earlier.toString().equals(each.toString())))
                .filter(each -> {
                    TransactionListing listing = known.get(each.producer().producerId());
                    // A caller's may be hidden from this user, but only bridges write to a ledger.
                    return listing == null
                            ? each.partition().topic().endsWith(Route.ledgerOf(""))
                            : isBridges(listing) && !UNDER_WAY.contains(listing.state());
                })
                .toList();
    }

    /** Ends what killed instances left open, as Kafka would after their time-out. No instance may be running. */
    void fenceStopped() {
        List<String> unfinished = listings().stream()
                .filter(listing -> isBridges(listing) && listing.state() == TransactionState.ONGOING)
                .map(TransactionListing::transactionalId)
                .toList();
        Futures.await(admin.fenceProducers(unfinished).all());
    }

    void abort(Hanging hanging) {
        ProducerState producer = hanging.producer();
        Futures.await(admin.abortTransaction(new AbortTransactionSpec(
                        hanging.partition(),
                        producer.producerId(),
                        (short) producer.producerEpoch(),
                        Math.max(0, producer.coordinatorEpoch().orElse(0))))
                .all());
    }

    private boolean isBridges(TransactionListing listing) {
        return AbandonedTransactions.instanceNames(group)
                .matcher(listing.transactionalId())
                .matches();
    }

    private Collection<TransactionListing> listings() {
        return Futures.await(admin.listTransactions().all());
    }

    private List<Hanging> open() {
        List<TopicPartition> partitions =
                new ArrayList<>(offsetsPartition().stream().toList());
        topics.topics().values().forEach(topic -> IntStream.range(0, topic.partitions())
                .forEach(number -> partitions.add(new TopicPartition(topic.name(), number))));
        DescribeProducersResult described = admin.describeProducers(partitions);
        List<Hanging> open = new ArrayList<>();
        for (TopicPartition partition : partitions) {
            try {
                Futures.await(described.partitionResult(partition)).activeProducers().stream()
                        .filter(producer ->
                                producer.currentTransactionStartOffset().isPresent())
                        .forEach(producer -> open.add(new Hanging(partition, producer)));
            } catch (AuthorizationException e) {
                hidden.add(partition.topic());
            }
        }
        return open;
    }

    /** Where Kafka keeps the group's offsets. */
    private Optional<TopicPartition> offsetsPartition() {
        String name = Topic.GROUP_METADATA_TOPIC_NAME;
        try {
            int count = requireNonNull(
                            Futures.await(admin.describeTopics(List.of(name)).allTopicNames())
                                    .get(name))
                    .partitions()
                    .size();
            return Optional.of(new TopicPartition(name, Utils.abs(group.hashCode()) % count));
        } catch (AuthorizationException e) {
            hidden.add(name);
        } catch (UnknownTopicOrPartitionException none) {
            // No group has been used yet.
        }
        return Optional.empty();
    }
}
