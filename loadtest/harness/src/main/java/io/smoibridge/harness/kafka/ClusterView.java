package io.smoibridge.harness.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;

/**
 * Asks a cluster which broker has which role. A question may reach a broker that is dead or frozen, so each has a short
 * time-out, after which the answer is empty or false and the caller asks again.
 */
public final class ClusterView implements AutoCloseable {
    private final Admin admin;

    ClusterView(String bootstrapServers) {
        admin = Admin.create(Map.of(
                "bootstrap.servers", bootstrapServers,
                "request.timeout.ms", 1_000,
                "default.api.timeout.ms", 2_000,
                "reconnect.backoff.max.ms", 200,
                "retry.backoff.max.ms", 200));
    }

    public Optional<Integer> leader(String topic, int partition) {
        return Calls.answer(admin.describeTopics(List.of(topic)).allTopicNames())
                .map(topics -> topics.get(topic))
                .map(description -> description.partitions().get(partition).leader())
                .map(Node::id);
    }

    public Optional<Integer> groupCoordinator(String group) {
        return Calls.answer(admin.describeConsumerGroups(List.of(group)).all())
                .map(groups -> groups.get(group))
                .map(description -> description.coordinator().id());
    }

    /** A broker that coordinates a transaction which is open at this moment. */
    public Optional<Integer> transactionCoordinator() {
        ListTransactionsOptions open = new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
        return Calls.answer(admin.listTransactions(open).allByBrokerId()).orElse(Map.of()).entrySet().stream()
                .filter(broker -> !broker.getValue().isEmpty())
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Those that the controller takes to be alive. */
    List<Integer> brokers() {
        return Calls.answer(admin.describeCluster().nodes()).orElse(List.of()).stream()
                .map(Node::id)
                .toList();
    }

    /** Whether each partition could go to its preferred leader. The controller answers, so this is never stale. */
    boolean restoreLeaders() {
        return Calls.answer(admin.electLeaders(ElectionType.PREFERRED, null).partitions())
                .filter(failures -> failures.values().stream().allMatch(Optional::isEmpty))
                .isPresent();
    }

    boolean isInSync(int brokers) {
        return brokers().size() == brokers
                && Calls.answer(admin.listTopics(new ListTopicsOptions().listInternal(true))
                                .names())
                        .flatMap(names ->
                                Calls.answer(admin.describeTopics(names).allTopicNames()))
                        .filter(topics -> topics.values().stream()
                                .map(TopicDescription::partitions)
                                .flatMap(List::stream)
                                .allMatch(ClusterView::isInSync))
                        .isPresent();
    }

    private static boolean isInSync(TopicPartitionInfo partition) {
        return partition.leader() != null
                && partition.isr().size() == partition.replicas().size();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
