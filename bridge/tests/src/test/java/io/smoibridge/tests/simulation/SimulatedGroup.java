package io.smoibridge.tests.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * The group's coordinator, with static members and cooperative rebalances: a partition gets a new owner only once the
 * old one has let go or been expelled. As in Kafka, offsets are not checked by partition. The classic
 * protocol checks the generation; the other can move a partition and still take its old owner's offsets.
 */
final class SimulatedGroup {

    private final World world;
    private final Duration sessionTimeout;
    private final Map<String, SimulatedConsumer> members = new TreeMap<>();
    private final List<TopicPartition> partitions = new ArrayList<>();

    /** By the member's instance id. */
    private final Map<TopicPartition, String> owners = new HashMap<>();

    private final boolean classic;
    private final Map<String, Integer> joinedIn = new HashMap<>();
    private int generation;

    SimulatedGroup(World world, Duration sessionTimeout) {
        this.world = world;
        this.sessionTimeout = sessionTimeout;
        this.classic = world.chance(50);
    }

    void serve(String topic, int count) {
        IntStream.range(0, count)
                .mapToObj(number -> new TopicPartition(topic, number))
                .filter(partition -> !partitions.contains(partition))
                .forEach(partitions::add);
        rebalance();
    }

    /** A member that restarts under its id takes its predecessor's place, and partitions. */
    void join(SimulatedConsumer member) {
        members.put(member.instanceId(), member);
        rebalance();
        joinedIn.put(member.instanceId(), generation);
        watch(member, world.nanoTime());
    }

    void leave(SimulatedConsumer member) {
        if (members.remove(member.instanceId(), member)) {
            owners.values().removeIf(member.instanceId()::equals);
            rebalance();
        }
    }

    void released(SimulatedConsumer member, List<TopicPartition> released) {
        if (isMember(member)) {
            released.forEach(partition -> owners.remove(partition, member.instanceId()));
            rebalance();
        }
    }

    /** Takes a partition from its owner, who may well get it back. */
    void revokeAny() {
        TopicPartition partition = world.pick(partitions);
        if (owners.containsKey(partition)) {
            members.get(owners.get(partition)).revoke(List.of(partition));
        }
    }

    boolean accepts(ConsumerGroupMetadata member) {
        return members.containsKey(member.memberId())
                && member.generationId() >= (classic ? generation : joinedIn.get(member.memberId()));
    }

    List<String> members() {
        return List.copyOf(members.keySet());
    }

    private boolean isMember(SimulatedConsumer member) {
        return member.equals(members.get(member.instanceId()));
    }

    private void watch(SimulatedConsumer member, long heardAt) {
        world.after(sessionTimeout.dividedBy(4), () -> {
            long heard = member.heartbeats() ? world.nanoTime() : heardAt;
            if (!isMember(member)) {
                return;
            }
            if (world.nanoTime() - heard <= sessionTimeout.toNanos()) {
                watch(member, heard);
            } else {
                world.note("the group expels " + member.instanceId());
                leave(member);
                member.expelled();
            }
        });
    }

    private void rebalance() {
        generation++;
        List<String> names = List.copyOf(members.keySet());
        for (int i = 0; i < names.size(); i++) {
            List<TopicPartition> keeps = new ArrayList<>();
            List<TopicPartition> loses = new ArrayList<>();
            for (TopicPartition partition : partitions) {
                boolean due = partitions.indexOf(partition) % names.size() == i;
                if (due) {
                    owners.putIfAbsent(partition, names.get(i));
                }
                if (names.get(i).equals(owners.get(partition))) {
                    (due ? keeps : loses).add(partition);
                }
            }
            members.get(names.get(i)).assign(generation, keeps, loses);
        }
    }
}
