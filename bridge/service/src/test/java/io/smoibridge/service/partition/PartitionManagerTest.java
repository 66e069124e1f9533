package io.smoibridge.service.partition;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.BOB;
import static io.smoibridge.service.CoreRig.PARTITION;
import static io.smoibridge.service.CoreRig.query;
import static io.smoibridge.service.CoreRig.topUp;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.CoreRig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class PartitionManagerTest {

    private final ServedPartition partition = new ServedPartition();
    private final CoreRig rig = partition.rig;
    private final PartitionManager manager = partition.manager;

    @Test
    void aPartitionIsOwnedFromItsAssignmentAndRunsOnceItsLedgerIsRead() {
        List<Boolean> ownedWhenTold = new ArrayList<>();
        manager.onAssigned(() -> ownedWhenTold.add(manager.owns(PARTITION)));
        rig.ledger.delayReads(Mono.delay(Duration.ofSeconds(1), rig.thread.scheduler()));

        partition.assign();
        assertThat(ownedWhenTold).containsExactly(false);
        assertThat(manager.owns(PARTITION)).isTrue();
        assertThat(manager.owns(new TopicPartition(PARTITION.topic(), 1))).isFalse();
        assertThat(manager.restoring()).isOne();
        rig.time.advance(Duration.ofSeconds(1));

        assertThat(manager.restoring()).isZero();
        assertThat(manager.size()).isOne();
    }

    @Test
    void aWriteThatAnEarlierOwnerLeftOpenIsAnsweredAsUnknownAndNotSent() {
        ConsumerRecord<byte[], byte[]> record = rig.record(topUp("pay", ALICE));
        rig.takeOver(rig.claims);
        rig.run(() -> rig.claims.claim(rig.admit(topUp("pay", ALICE)), ownedAt -> {}));

        partition.assign();
        partition.poll(List.of(record));

        assertThat(rig.replies()).singleElement().asString().startsWith("pay UNKNOWN TAKEOVER");
        assertThat(rig.transport.sends).isEmpty();
    }

    @Test
    void anAckThatCameWhileThePartitionWasAwayAnswersItsRecordOnItsReturn() {
        List<ConsumerRecord<byte[], byte[]>> records = List.of(rig.record(topUp("pay", ALICE)));
        partition.assign();
        partition.poll(records);

        partition.lose();
        assertThat(partition.feed().isCancelled()).isTrue();
        partition.answer();
        assertThat(rig.ledger.entries()).containsExactly("Claim pay");
        partition.assign();
        partition.poll(records);

        assertThat(rig.replies()).containsExactly("pay SUCCEEDED");
        assertThat(rig.doubts()).isEmpty();
        assertThat(rig.transport.sends).hasSize(1);
    }

    @Test
    void aClaimThatCommitsAfterItsPartitionIsLostSendsNothingAndIsReleasedOnItsReturn() {
        partition.assign();
        rig.producer.hold();
        partition.poll(topUp("pay", ALICE));

        partition.lose();
        rig.run(rig.producer::release);
        assertThat(rig.ledger.entries()).containsExactly("Claim pay");
        partition.assign();

        assertThat(rig.transport.sends).isEmpty();
        assertThat(rig.ledger.entries()).containsExactly("Claim pay", "Release pay");
    }

    @Test
    void afterARestoreOnlyTheUnansweredRecordsAreServedAgain() {
        List<ConsumerRecord<byte[], byte[]>> records =
                List.of(rig.record(query("slow")), rig.record(topUp("quick", BOB)));
        partition.assign();
        partition.poll(records);
        partition.answer();

        rig.run(manager::restoreAll);
        assertThat(rig.feeds).hasSize(2);
        partition.poll(records);
        partition.answer();

        assertThat(rig.replies()).containsExactly("quick SUCCEEDED", "slow SUCCEEDED");
        assertThat(rig.producer.offset.offset()).isEqualTo(2);
    }

    @Test
    void aHandOverAndADrainWaitForTheCommitAndNoPartitionIsTakenAfterADrain() {
        partition.assign();
        partition.poll(topUp("pay", ALICE));
        CompletableFuture<?> handedOver = manager.handOver(partition.ownership);
        CompletableFuture<?> drained = manager.drain();

        rig.producer.hold();
        partition.answer();
        assertThat(List.of(handedOver, drained)).noneMatch(CompletableFuture::isDone);
        rig.run(rig.producer::release);
        assertThat(List.of(handedOver, drained)).allMatch(CompletableFuture::isDone);

        partition.lose();
        partition.assign();
        assertThat(manager.size()).isZero();
    }

    @Test
    void closingStopsEveryPartition() {
        partition.assign();

        rig.run(manager::close);

        assertThat(partition.feed().isCancelled()).isTrue();
        assertThat(manager.size()).isZero();
    }

    @Test
    void anIdlePartitionWritesAPageWhenAsked() {
        partition.assign();

        rig.run(manager::rewriteProgress);

        assertThat(partition.committed().page()).isEqualTo(2);
    }

    @Test
    void aLedgerWithAGapIsAProblemAndIsServedFromOnlyOnceNoRetryCanCome() {
        rig.ledger.append(1);
        rig.ledger.append(3);
        rig.time.advance(
                Duration.ofMillis(rig.config.cluster().window().lastRepeat(0)).minusSeconds(5));

        partition.assign();
        assertThat(rig.feeds).isEmpty();
        assertThat(partition.restorer.problems()).singleElement().asString().contains("smoi.requests-0");
        rig.time.advance(Duration.ofSeconds(10));

        assertThat(rig.feeds).hasSize(1);
        assertThat(partition.restorer.problems()).isEmpty();
    }
}
