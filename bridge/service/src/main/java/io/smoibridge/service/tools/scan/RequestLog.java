package io.smoibridge.service.tools.scan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.ledger.OwnerNote;
import io.smoibridge.service.tools.terminal.ToolException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * How far a route's request topic reaches at one moment, and how far the group has answered it.
 *
 * @param partitions by their number
 * @param ledgerId which seals the forwarded copies
 */
public record RequestLog(Route route, List<Partition> partitions, Uuid ledgerId) {

    /**
     * One partition's offsets.
     *
     * @param committed the group's offset, or {@code first} if it has none. Later requests may be answered too.
     * @param stable where the first open transaction begins, or else {@code end}
     * @param commit null unless the group's commit is a bridge's
     * @param owner what the instance that made the commit told of itself
     */
    public record Partition(
            TopicPartition id,
            long first,
            long committed,
            long stable,
            long end,
            @Nullable CommitMetadata commit,
            InstanceState owner) {

        public Stretch readable() {
            return new Stretch(id, first, stable);
        }

        public Stretch unanswered() {
            return readable().notBelow(committed);
        }

        /** In or behind an open transaction. */
        public Stretch heldBack() {
            return new Stretch(id, stable, end);
        }

        /** Null while the partition does not forward requests. */
        public @Nullable Homes homes() {
            return commit == null ? null : commit.homes();
        }
    }

    public static RequestLog read(Admin admin, String group, Route route) {
        var topics =
                admin.describeTopics(List.of(route.requests(), route.ledger())).topicNameValues();
        // Before the ends, which a commit could otherwise have passed.
        var asked = admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata();
        int count = describe(topics, route.requests())
                .orElseThrow(() -> new ToolException(
                        "The topic " + route.requests() + " does not exist. Start the bridge, or create the topic."))
                .partitions()
                .size();
        Map<TopicPartition, OffsetAndMetadata> commits = Futures.await(asked);
        List<TopicPartition> ids = IntStream.range(0, count)
                .mapToObj(number -> new TopicPartition(route.requests(), number))
                .toList();
        var firsts = offsets(admin, ids, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
        var stables = offsets(admin, ids, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
        var ends = offsets(admin, ids, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
        List<Partition> partitions = new ArrayList<>();
        for (TopicPartition id : ids) {
            OffsetAndMetadata commit = commits.get(id);
            long first = offset(firsts, id);
            long stable = offset(stables, id);
            partitions.add(new Partition(
                    id,
                    first,
                    commit == null ? first : commit.offset(),
                    stable,
                    Math.max(stable, offset(ends, id)),
                    CommitMetadata.parse(commit).orElse(null),
                    OwnerNote.parse(commit).map(OwnerNote::state).orElse(InstanceState.CALM)));
        }
        Uuid ledgerId =
                describe(topics, route.ledger()).map(TopicDescription::topicId).orElse(Uuid.ZERO_UUID);
        return new RequestLog(route, List.copyOf(partitions), ledgerId);
    }

    private static Optional<TopicDescription> describe(Map<String, KafkaFuture<TopicDescription>> topics, String name) {
        try {
            return Optional.of(Futures.await(requireNonNull(topics.get(name))));
        } catch (UnknownTopicOrPartitionException e) {
            return Optional.empty();
        }
    }

    private static ListOffsetsResult offsets(
            Admin admin, List<TopicPartition> ids, OffsetSpec which, IsolationLevel isolation) {
        return admin.listOffsets(ids.stream().collect(toMap(id -> id, id -> which)), new ListOffsetsOptions(isolation));
    }

    private static long offset(ListOffsetsResult offsets, TopicPartition id) {
        return Futures.await(offsets.partitionResult(id)).offset();
    }
}
