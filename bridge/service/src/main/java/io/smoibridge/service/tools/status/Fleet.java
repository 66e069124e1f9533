package io.smoibridge.service.tools.status;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.tools.scan.RequestLog;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * What Kafka shows of the bridges at one moment.
 *
 * @param rebalancing whether partitions are on their way between instances
 * @param contents of the routes that have a backlog, as far as there was time to read it
 * @param doubts null if they could not be read
 * @param topicProblems what is wrong with the topics, or kept a part of them from being read
 */
record Fleet(
        Instant at,
        String group,
        boolean rebalancing,
        List<Instance> instances,
        List<Partition> partitions,
        Map<String, BacklogContents> contents,
        @Nullable Doubts doubts,
        List<Problem> topicProblems) {

    /** @param name as the instance logs it at its start */
    record Instance(String name, String host, Set<TopicPartition> partitions) {}

    /**
     * @param backlog offsets from the oldest unanswered request to the end
     * @param oldest when that request came, if there is one and it is dated
     * @param heldBackSince the date of the first record in a transaction that is still open
     */
    record Partition(
            RequestLog.Partition log,
            long backlog,
            @Nullable Instant oldest,
            @Nullable Instant heldBackSince) {

        TopicPartition id() {
            return log.id();
        }
    }

    record Doubts(int open, @Nullable Instant oldest) {}

    Optional<Instance> ownerOf(Partition partition) {
        return instances.stream()
                .filter(instance -> instance.partitions().contains(partition.id()))
                .findFirst();
    }

    /** As its newest commit tells. */
    InstanceState stateOf(Instance instance) {
        return partitions.stream()
                .filter(each -> instance.partitions().contains(each.id()))
                .map(Partition::log)
                .filter(log -> log.commit() != null)
                .max(Comparator.comparingLong(
                        log -> requireNonNull(log.commit()).writtenAt()))
                .map(RequestLog.Partition::owner)
                .orElse(InstanceState.CALM);
    }

    InstanceState state() {
        return instances.stream().map(this::stateOf).reduce(InstanceState.CALM, InstanceState::plus);
    }

    /** By their request topic, in the configuration's order. */
    Map<String, List<Partition>> routes() {
        return partitions.stream()
                .collect(Collectors.groupingBy(each -> each.id().topic(), LinkedHashMap::new, Collectors.toList()));
    }

    /** Zero for no time, and for one that a caller's clock has put in the future. */
    Duration age(@Nullable Instant time) {
        return time == null || time.isAfter(at) ? Duration.ZERO : Duration.between(time, at);
    }

    Duration longestWait(List<Partition> among) {
        return among.stream()
                .map(partition -> age(partition.oldest()))
                .reduce(Duration.ZERO, BinaryOperator.maxBy(Comparator.naturalOrder()));
    }

    static long backlog(List<Partition> of) {
        return of.stream().mapToLong(Partition::backlog).sum();
    }
}
