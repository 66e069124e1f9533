package io.smoibridge.service.health;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Asks the group how many partitions are this instance's. The consumer cannot tell: under both protocols its first
 * assignment may be empty, and the real one follow once the others have handed over.
 */
public final class GroupShare {

    private final Admin admin;
    private final String group;
    private final List<String> topics;
    private final String instance;

    public GroupShare(Admin admin, ClusterConfig config, String instance) {
        this.admin = admin;
        this.group = config.kafka().groupId();
        this.topics = config.routes().stream().map(Route::requests).toList();
        this.instance = instance;
    }

    /** Empty while partitions are still on their way between members. */
    public Mono<Integer> ask() {
        return Mono.defer(() -> Futures.mono(
                        admin.describeConsumerGroups(List.of(group)).all()))
                .map(groups -> requireNonNull(groups.get(group)))
                .filter(described -> described.groupState() == GroupState.STABLE)
                .flatMap(described -> countPartitions().flatMap(all -> Mono.justOrEmpty(share(described, all))));
    }

    private Mono<Integer> countPartitions() {
        return Flux.fromIterable(admin.describeTopics(topics).topicNameValues().values())
                .flatMap(topic -> Futures.mono(topic).onErrorComplete(UnknownTopicOrPartitionException.class))
                .reduce(0, (sum, topic) -> sum + topic.partitions().size());
    }

    /** A classic group is stable between the two rounds of a handover too, but then some partitions have no owner. */
    private Optional<Integer> share(ConsumerGroupDescription described, int partitions) {
        long owned = described.members().stream()
                .flatMap(member -> member.assignment().topicPartitions().stream())
                .filter(partition -> topics.contains(partition.topic()))
                .count();
        return described.members().stream()
                .filter(member ->
                        owned >= partitions && member.groupInstanceId().equals(Optional.of(instance)))
                .map(member -> member.assignment().topicPartitions().size())
                .findAny();
    }
}
