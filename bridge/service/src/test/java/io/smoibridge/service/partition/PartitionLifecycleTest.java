package io.smoibridge.service.partition;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.topUp;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.consumer.PolledRecords;
import io.smoibridge.service.forwarding.ForwardingAgreement;
import io.smoibridge.service.ledger.ReadMark;
import io.smoibridge.service.smp.ScriptedSmp;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class PartitionLifecycleTest {

    private final CoreRig rig = new CoreRig();
    private final ScriptedSmp smp = rig.transport;
    private final PartitionLifecycle lifecycle = new PartitionLifecycle(
            rig.ownership,
            rig.claims,
            new PartitionRestorer(
                    rig.kafka,
                    new ForwardingAgreement(
                            rig, rig.fleet, rig.config.cluster().window(), rig.thread.scheduler(), rig.time),
                    Duration.ofSeconds(20),
                    rig.thread,
                    rig.time),
            rig.tasks(),
            rig.kafka.records());
    private CompletableFuture<Void> handedOver;

    @Test
    void itReadsNoRecordUntilItHasReadTheLedger() {
        rig.ledger.delayReads(Mono.delay(Duration.ofSeconds(1), rig.thread.scheduler()));

        rig.run(lifecycle::restore);
        assertThat(lifecycle.task()).isEmpty();
        assertThat(rig.feeds).isEmpty();
        rig.time.advance(Duration.ofSeconds(1));

        assertThat(lifecycle.task()).isPresent();
        assertThat(rig.feeds).hasSize(1);
        assertThat(rig.producer.offset.metadata()).contains("page=1", "base=2");
    }

    @Test
    void aHandOverWaitsUntilTheWriteAtTheSmpIsAnsweredAndCommitted() {
        serve(topUp("pay", ALICE), topUp("behind", ALICE));

        rig.run(() -> handedOver = lifecycle.handOver());
        assertThat(handedOver).isNotDone();
        assertThat(smp.recalls).isOne();
        assertThat(rig.feeds.get(0).isCancelled()).isTrue();
        rig.run(() -> smp.last().answer("RETN=0"));

        assertThat(handedOver).isDone();
        assertThat(rig.replies()).containsExactly("pay SUCCEEDED");
        assertThat(rig.producer.offset.offset()).isOne();
        assertThat(smp.sends).hasSize(1);
    }

    @Test
    void aRestoreWaitsForTheAckThatIsOnItsWayAndAHandOverForItsRecording() {
        serve(topUp("pay", ALICE));

        rig.run(lifecycle::restore);
        rig.run(() -> handedOver = lifecycle.handOver());
        rig.run(lifecycle::restore);
        assertThat(handedOver).isNotDone();
        rig.run(() -> smp.last().answer("RETN=0"));

        assertThat(handedOver).isDone();
        assertThat(rig.ledger.entries()).containsExactly("Claim pay", "Conclusion pay");
        assertThat(rig.doubts()).isEmpty();
        assertThat(rig.feeds).hasSize(1);
    }

    @Test
    void aPartitionThatHasNothingToRecordIsHandedOverWhileItIsStillRestored() {
        rig.ledger.delayReads(Mono.delay(Duration.ofSeconds(1), rig.thread.scheduler()));
        rig.run(lifecycle::restore);

        assertThat(lifecycle.handOver()).isDone();

        rig.time.advance(Duration.ofSeconds(2));
        assertThat(lifecycle.task()).isEmpty();
    }

    @Test
    void closingEndsAHandOverAndIsFinal() {
        serve(topUp("pay", ALICE));
        rig.run(() -> handedOver = lifecycle.handOver());

        rig.run(lifecycle::close);
        rig.run(() -> smp.last().answer("RETN=0"));
        rig.run(lifecycle::restore);

        assertThat(handedOver).isDone();
        assertThat(lifecycle.task()).isEmpty();
        assertThat(rig.replies()).isEmpty();
    }

    private void serve(Request... requests) {
        rig.run(lifecycle::restore);
        rig.run(() -> rig.feeds
                .get(0)
                .next(new PolledRecords(
                        Stream.of(requests).map(rig::record).toList(), requests.length, ReadMark.NO_EPOCH, false)));
    }
}
