package io.smoibridge.service.commit;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.CoreRig;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CommitterTest {

    private final CoreRig rig = new CoreRig();
    private final ScriptedProducer producer = rig.producer;
    private final Committer committer = rig.kafka.committer();

    @BeforeEach
    void takeOver() {
        rig.takeOver(rig.claims);
    }

    @Test
    void nothingIsSettledUntilANewProducerHasFencedTheOldOne() {
        producer.initFailures.addAll(List.of(new TimeoutException(), new IllegalStateException()));

        CompletableFuture<?> settled = committer.settled();
        assertThat(settled).isNotDone();
        rig.time.advance(Duration.ofSeconds(5));

        assertThat(settled).isCompleted();
        assertThat(producer.closes).isEqualTo(2);
    }

    @Test
    void aProducerInABadStateIsAFailedTransactionLikeAnyOther() {
        producer.commitFailures.add(new IllegalStateException());

        rig.run(rig.outbox::touch);
        rig.time.advance(Duration.ofSeconds(5));

        assertThat(rig.commitEvents).containsOnlyOnce("failed");
    }

    @Test
    void aBridgeThatIsStoppingDoesNotAskAgainAfterATimeOut() {
        producer.commitFailures.add(new TimeoutException());
        producer.hold();
        rig.run(rig.outbox::touch);

        committer.abandon();
        rig.run(producer::release);

        assertThat(producer.commits).isZero();
        assertThat(rig.commitEvents).containsOnlyOnce("failed");
    }

    @Test
    void norDoesItRepeatATransactionThatTheGroupRefused() {
        producer.offsetFailures.add(new CommitFailedException());
        rig.outbox.touch();

        committer.abandon();
        rig.time.advance(Duration.ofSeconds(5));

        assertThat(List.of(producer.aborts, producer.commits)).containsExactly(1, 0);
    }

    @Test
    void aPartitionMayGoOnceTheGroupHasItsOffsetThoughTheCommitIsStillUnderWay() {
        producer.hold();

        rig.run(rig.outbox::touch);

        assertThat(rig.ownership.end()).isDone();
    }
}
