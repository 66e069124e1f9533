package io.smoibridge.service.commit;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.CoreRig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CommitLoopTest {

    private final CoreRig rig = new CoreRig();
    private final CommitLoop loop = rig.commits;
    private final ScriptedProducer producer = rig.producer;
    private final List<String> heard = new ArrayList<>();

    @BeforeEach
    void takeOver() {
        rig.takeOver(rig.claims);
    }

    @Test
    void whatOneTaskStagesCommitsAsOneAndAnIdleLoopCommitsNothing() {
        rig.run(() -> {
            stage("a", 1);
            stage("b", 1);
        });
        rig.time.advance(Duration.ofMinutes(1));

        assertThat(producer.commits).isOne();
        assertThat(heard).containsExactly("a", "b");
        assertThat(rig.commitEvents).contains("cut").doesNotContain("relieved");
        assertThat(rig.count("smoi.commit.duration")).isOne();
    }

    @Test
    void whatIsStagedDuringATransactionGoesIntoTheNext() {
        producer.hold();
        rig.run(() -> stage("first", 1));
        rig.run(() -> stage("second", 1));
        rig.run(() -> stage("third", 1));
        assertThat(heard).isEmpty();

        rig.run(producer::release);

        assertThat(heard).containsExactly("first", "second", "third");
        assertThat(producer.commits).isEqualTo(2);
    }

    @Test
    void aSmallTransactionWaitsForItsPaceAndALargeOneDoesNot() {
        rig.thread.execute(() -> stage("first", 1));
        rig.thread.execute(() -> stage("small", 1));
        rig.time.advance(Duration.ofMillis(5));
        assertThat(heard).containsExactly("first");
        rig.time.advance(Duration.ofMillis(1));
        assertThat(heard).endsWith("small");

        rig.thread.execute(() -> stage("large", 64 * 1024));

        assertThat(heard).endsWith("large");
        rig.time.advance(Duration.ofSeconds(1));
        assertThat(producer.commits).isEqualTo(3);
    }

    @Test
    void tooMuchThatWaitsLeavesNoRoomUntilItIsCut() {
        producer.hold();
        rig.run(() -> stage("first", 1));
        rig.run(() -> stage("huge", 9 << 20));
        assertThat(loop.congested()).isTrue();
        assertThat(rig.outbox.hasRoom()).isFalse();

        rig.run(producer::release);

        assertThat(rig.outbox.hasRoom()).isTrue();
        assertThat(rig.commitEvents).containsOnlyOnce("relieved");
    }

    @Test
    void aFailureCostsTheProducerAndIsHeardInPlaceOfTheCommit() {
        producer.commitFailures.add(new KafkaException("refused"));

        rig.run(() -> stage("lost", 1));
        assertThat(rig.kafka.committer().problem()).get().asString().contains("refused");
        rig.time.advance(Duration.ofSeconds(1));
        rig.run(() -> stage("next", 1));

        assertThat(heard).containsExactly("next");
        assertThat(rig.commitEvents).containsOnlyOnce("failed");
        assertThat(List.of(producer.closes, producer.inits)).containsExactly(1, 2);
        assertThat(rig.count("smoi.commit.failures")).isOne();
        assertThat(rig.kafka.committer().problem()).isEmpty();
    }

    @Test
    void aCommitThatTimedOutIsAskedForAgainAndOneThatTheGroupRefusedIsAbortedFirst() {
        producer.offsetFailures.add(new CommitFailedException());
        producer.commitFailures.add(new TimeoutException());

        rig.run(() -> stage("a", 1));

        assertThat(heard).containsExactly("a");
        assertThat(List.of(producer.aborts, producer.closes)).containsExactly(1, 0);
        assertThat(rig.commitEvents).doesNotContain("failed");
    }

    @Test
    void aProducerWhoseLastRequestMayStillArriveIsReplaced() {
        producer.stray = true;

        rig.run(() -> stage("a", 1));
        assertThat(producer.closes).isOne();
        producer.offsetFailures.add(new CommitFailedException());
        rig.run(() -> stage("b", 1));
        rig.time.advance(Duration.ofSeconds(1));

        assertThat(heard).containsExactly("a");
        assertThat(producer.closes).isEqualTo(2);
    }

    @Test
    void nothingCommitsForAPartitionThatHasGoneOrAnOutboxThatIsClosed() {
        rig.run(() -> {
            stage("closed", 1);
            rig.outbox.close();
            stage("later", 1);
        });
        rig.takeOver(rig.claims);
        assertThat(rig.ownership.end()).isDone();
        rig.run(() -> stage("gone", 1));

        assertThat(producer.commits).isZero();
        assertThat(heard).isEmpty();
    }

    @Test
    void aCommitterThatIsClosedStartsNoTransaction() {
        rig.run(() -> stage("a", 1));

        rig.kafka.committer().close();
        rig.run(() -> stage("b", 1));

        assertThat(heard).containsExactly("a");
        assertThat(producer.closes).isOne();
    }

    private void stage(String name, int bytes) {
        rig.outbox.add(new ProducerRecord<>("smoi.replies", new byte[bytes]));
        rig.outbox.afterCommit(ownedAt -> heard.add(name));
    }
}
