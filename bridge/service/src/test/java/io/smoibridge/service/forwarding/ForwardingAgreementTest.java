package io.smoibridge.service.forwarding;

import static io.smoibridge.service.forwarding.ScriptedGroup.partition;
import static io.smoibridge.service.forwarding.ScriptedGroup.topic;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.forwarding.ForwardingState.AwaitingUpgrade;
import io.smoibridge.service.forwarding.ForwardingState.Blocked;
import io.smoibridge.service.forwarding.ForwardingState.Off;
import io.smoibridge.service.forwarding.ForwardingState.On;
import io.smoibridge.service.ledger.AbortedWrites;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.ledger.PartitionLedger;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ledger.ReadMark;
import io.smoibridge.service.ledger.RestoredLedger;
import io.smoibridge.service.topics.TopicFacts;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardingAgreementTest {

    private final ScriptedGroup group = new ScriptedGroup();
    private final long start = group.time.millis();
    private final PartitionLedger ledger = InMemoryLedger.empty();
    private TopicFacts topic = topic(4, true);
    private Progress progress;

    @Test
    void atAFirstStartPartition0TakesTheTopicsCountAsTheBase() {
        assertThat(settle(0)).isCompletedWithValue(on(4));
    }

    @Test
    void anotherPartitionWaitsForPartition0AndTakesItsBase() {
        CompletableFuture<ForwardingState> settled = settle(1);
        group.time.advance(Duration.ofSeconds(5));
        assertThat(settled).isNotDone();

        group.commit(0, Homes.startingAt(2, 2, 0));
        group.time.advance(Duration.ofSeconds(5));

        assertThat(settled)
                .isCompletedWithValueMatching(
                        state -> state.homes().base() == 2 && state.homes().latest() == 4);
    }

    @Test
    void afterAnUpgradeTheBaseCountsOnlyThePartitionsThatABridgeHasServed() {
        group.commitInFormat1(0);
        group.commitInFormat1(1);
        group.commits.put(partition(2), new OffsetAndMetadata(0));
        group.commits.put(new TopicPartition("other", 0), group.commits.get(partition(0)));

        assertThat(settle(0)).isCompletedWithValue(on(2));
    }

    @Test
    void everyPartitionKeepsFormat1WhileAMemberReadsNoOther() {
        group.members = List.of("a.k.f2", "b");
        group.commitInFormat1(0);
        assertThat(settle(0)).isCompletedWithValue(new AwaitingUpgrade());
        assertThat(settle(1)).isCompletedWithValue(new AwaitingUpgrade());

        group.members = List.of("a.k.f2", "b.k.f2");

        assertThat(settle(1)).as("partition 0 has yet to decide").isNotDone();
    }

    @Test
    void aLedgerInFormat2NeverGoesBackForAnOlderMember() {
        group.members = List.of("b");
        ledger.useFormat2();
        assertThat(settle(0)).isCompletedWithValue(on(4));

        group.commitInFormat1(0);
        assertThat(settle(1)).isCompletedWithValue(new Off());
    }

    @Test
    void whilePartition0DoesNotForwardNoOtherDoes() {
        group.members = List.of("b");
        group.commit(0, null);

        assertThat(settle(1)).isCompletedWithValue(new Off());
        assertThat(settle(0)).isCompletedWithValue(on(4));
    }

    @Test
    void forwardingDoesNotBeginWithoutTheRightToWrite() {
        topic = topic(4, false);

        assertThat(settle(0)).isCompletedWithValue(new Off());
    }

    @Test
    void aPartitionThatHasForwardedGoesByItsOwnLedgerAndNotesAGrowth() {
        group.commit(0, Homes.startingAt(3, 3, 0));
        inherit(Homes.startingAt(2, 2, 0), 0);

        assertThat(settle(1)).isCompletedWithValue(new On(new Homes(2, List.of(2, 4), start)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPartitionThatLosesTheRightIsBlockedWhileARetryCanRestOnACopyOrAGrowth(boolean grown) {
        Homes homes = Homes.startingAt(grown ? 2 : 4, 4, start);
        topic = topic(4, false);
        inherit(homes, grown ? 0 : start);
        assertThat(settle(1)).isCompletedWithValue(new Blocked(homes));

        group.outliveEveryRetry();

        assertThat(settle(1)).isCompletedWithValue(new Off());
    }

    @Test
    void oneThatHasNeitherForwardedNorGrownJustStopsForwarding() {
        topic = topic(4, false);
        inherit(Homes.startingAt(4, 4, start), 0);

        assertThat(settle(1)).isCompletedWithValue(new Off());
    }

    @Test
    void aTakeoverWaitsOutKafkasAbsenceAndLearnsOfOlderMembersFirst() {
        group.members = List.of("b.f2");
        group.away = true;
        CompletableFuture<ForwardingState> settled = settle(0);
        assertThat(settled).isNotDone();

        group.away = false;
        group.time.advance(Duration.ofSeconds(5));

        assertThat(settled).isCompleted();
        assertThat(group.fleet.hasOlderHomes()).isTrue();
    }

    private On on(int base) {
        return new On(new Homes(base, List.of(4), start));
    }

    private void inherit(Homes homes, long forwardedAt) {
        progress = new Progress(topic.id(), 0, AnsweredOffsets.below(0), ReadMark.NONE, homes, forwardedAt);
    }

    private CompletableFuture<ForwardingState> settle(int partition) {
        return group.agreement
                .settle(
                        partition(partition),
                        topic,
                        new RestoredLedger(ledger, List.of(), new AbortedWrites(List.of()), progress, 0, 0, null))
                .toFuture();
    }
}
