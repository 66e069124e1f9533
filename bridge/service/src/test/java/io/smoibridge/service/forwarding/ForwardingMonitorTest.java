package io.smoibridge.service.forwarding;

import static io.smoibridge.service.forwarding.ScriptedGroup.topic;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.topics.TopicFacts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

@SuppressWarnings("FutureReturnValueIgnored") // Most tests go by what the partition is told.
class ForwardingMonitorTest {

    private final ScriptedGroup group = new ScriptedGroup();
    private final Homes grown = Homes.startingAt(1, 2, group.time.millis());
    private final Map<TopicPartition, ForwardingPartition> running = new HashMap<>();
    private final List<String> told = new ArrayList<>();
    private final ForwardingMonitor monitor = new ForwardingMonitor(
            () -> running,
            group.agreement,
            group.fleet,
            new OldHomes(group, ScriptedGroup.WINDOW, group.time.thread().scheduler(), group.time));

    @Test
    void kafkaIsAskedNothingWhileNoPartitionWaitsForAnything() {
        serve(0, new ForwardingState.On(grown.settled()), true);
        serve(1, new ForwardingState.Off(), false);
        serve(
                2,
                new ForwardingState.On(Homes.startingAt(1, 2, Duration.ofDays(2).toMillis())),
                true);
        group.outliveEveryRetry();

        assertThat(look()).isCompleted();

        assertThat(group.questions).isZero();
        assertThat(monitor.partitionsNotForwarding()).isOne();
        assertThat(monitor.problem()).isEmpty();
    }

    @Test
    void aPartitionStartsAgainOnceTheLastMemberIsUpgraded() {
        serve(0, new ForwardingState.AwaitingUpgrade(), true);
        group.members = List.of("a");
        look();
        assertThat(told).isEmpty();

        group.members = List.of("a.k.f2");
        look();

        assertThat(told).containsExactly("restore");
    }

    @Test
    void aPartitionThatMayForwardStartsAgainOncePartition0Does() {
        serve(1, new ForwardingState.Off(), true);
        look();
        group.commit(0, null);
        look();
        assertThat(told).isEmpty();

        group.commit(0, grown);
        look();

        assertThat(told).containsExactly("restore");
    }

    @Test
    void aBlockedPartitionIsAProblemAndStartsAgainOnlyOnceNoRetryCanCome() {
        serve(0, new ForwardingState.Blocked(grown.settled()), false);
        look();
        assertThat(monitor.problem()).get().asString().contains(Records.TOPIC);
        assertThat(told).isEmpty();

        group.outliveEveryRetry();
        look();

        assertThat(told).containsExactly("restore");
    }

    @Test
    void theDepartureOfTheLastMemberWithOlderHomesIsNoticedThoughKafkaMissesALook() {
        group.members = List.of("a.k.f2", "b.f2");
        group.fleet.look().block();
        group.members = List.of("a.k.f2");
        group.away = true;
        assertThat(look()).isCompleted();
        assertThat(group.fleet.hasOlderHomes()).isTrue();

        group.away = false;
        look();

        assertThat(group.fleet.hasOlderHomes()).isFalse();
    }

    @Test
    void oldHomesAreKeptUntilEveryPartitionHasKnownOfTheGrowthForTwoWindows() {
        serveAfterGrowth();
        for (Homes other : List.of(Homes.startingAt(1, 1, 0), Homes.startingAt(1, 2, group.time.millis()))) {
            group.commit(1, other);
            assertThat(look()).isCompleted();
        }
        assertThat(told).isEmpty();

        group.outliveEveryRetry();
        look();

        assertThat(told).containsExactly("hold", "forget", "release");
    }

    @Test
    void callersAreHeldBackUntilEveryCopyHasHadTimeForTheLongestWay() {
        serveAfterGrowth();
        group.end = 1;
        look();

        // Two hops under each of the two counts, and then the answer.
        for (int hop = 1; hop <= 5; hop++) {
            assertThat(told).containsExactly("hold");
            group.commit(0, grown, hop, 0);
            group.commit(1, grown, 0, hop);
            group.end++;
            group.time.advance(Duration.ofSeconds(1));
        }

        assertThat(told).containsExactly("hold", "forget", "release");
    }

    @Test
    void aBacklogEndsTheHoldWithTheOldHomesKeptAndTheNextTryComesLater() {
        serveAfterGrowth();
        group.end = 1;
        group.commit(0, grown, 1, 0);
        look();
        group.time.advance(Duration.ofMinutes(1));
        group.commit(1, grown, 1, 0);
        look();
        assertThat(told).containsExactly("hold", "release");

        group.time.advance(ScriptedGroup.WINDOW.length());
        look();

        assertThat(told).endsWith("hold", "forget", "release");
    }

    private void serveAfterGrowth() {
        serve(0, new ForwardingState.On(grown), true);
        group.commit(0, grown);
        group.commit(1, grown);
        group.outliveEveryRetry();
    }

    private void serve(int partition, ForwardingState state, boolean writable) {
        HomePartitioner partitioner = new HomePartitioner(partition, state, group.time.millis(), () -> false);
        running.put(ScriptedGroup.partition(partition), new Steered(topic(2, writable), partitioner, told));
    }

    private CompletableFuture<?> look() {
        return monitor.look().toFuture();
    }

    private record Steered(
            @Override TopicFacts topic, @Override HomePartitioner partitioner, List<String> told)
            implements ForwardingPartition {
        @Override
        public Mono<Void> holdCallersRecords() {
            return Mono.fromRunnable(() -> told.add("hold"));
        }

        @Override
        public void forgetOldHomes() {
            told.add("forget");
        }

        @Override
        public void releaseCallersRecords() {
            told.add("release");
        }

        @Override
        public void restore() {
            told.add("restore");
        }
    }
}
