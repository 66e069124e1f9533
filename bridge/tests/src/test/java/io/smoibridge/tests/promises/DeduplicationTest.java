package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertEnded;
import static io.smoibridge.tests.promises.Steps.awaitHeldAcks;
import static io.smoibridge.tests.promises.Steps.commit;
import static io.smoibridge.tests.promises.Steps.executions;
import static io.smoibridge.tests.promises.Steps.keyAtHome;
import static io.smoibridge.tests.promises.Steps.record;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Folders;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DeduplicationTest {

    private static final Request TOP_UP = Requests.topUp("pay", ALICE, 500);

    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void aRepeatGetsTheStoredOutcomeEvenWhileTheFirstIsInFlightAndInAnotherFormat() {
        rig.startBridge();
        rig.smp().faults().holdAcks();
        Source first = rig.caller().send(TOP_UP);
        Source second = rig.caller().send(ALICE, Wire.REQUEST.avro(TOP_UP));
        awaitHeldAcks(rig, 1);
        rig.smp().faults().releaseAcks();

        assertThat(rig.replyTo(first).getReplayed()).isFalse();
        assertThat(rig.replyTo(second).getReplayed()).isTrue();
        assertThat(rig.replyTo(second).getParams()).isEqualTo(rig.replyTo(first).getParams());
        assertThat(executions(rig, "pay")).isOne();
    }

    @Test
    void otherContentUnderTheSameIdIsRefusedAlsoWhileTheFirstIsInFlight() {
        rig.startBridge();
        rig.smp().faults().holdAcks(command -> ALICE.equals(command.msisdn()));
        Source first = rig.caller().send(TOP_UP);
        awaitHeldAcks(rig, 1);

        Source otherKey = rig.caller()
                .send(record(
                        rig,
                        first.getPartition(),
                        null,
                        Requests.topUp("pay", keyAtHome(first.getPartition(), Rig.PARTITIONS), 500)));
        assertEnded(rig.replyTo(otherKey), Status.REJECTED, "ID_REUSED");

        rig.smp().faults().releaseAcks();
        assertThat(rig.replyTo(first).getStatus()).isEqualTo(Status.SUCCEEDED);
        Source otherAmount = rig.caller().send(Requests.topUp("pay", ALICE, 501));
        assertEnded(rig.replyTo(otherAmount), Status.REJECTED, "ID_REUSED");
        assertThat(executions(rig, "pay")).isOne();
    }

    @Test
    void aRefusedWriteLeavesItsIdFreeAndReadsAreNeverDeduplicated() {
        rig.startBridge();
        long now = System.currentTimeMillis();
        Request late = Requests.topUp("pay", ALICE, 500);
        late.setDeadline(Instant.EPOCH.plus(Duration.ofDays(15_000)));
        Request query = Requests.query("pay", ALICE);
        Reply before = rig.ask(query);

        assertEnded(rig.replyTo(rig.caller().send(null, Wire.REQUEST.json(TOP_UP))), Status.REJECTED, "MISSING_KEY");
        assertEnded(rig.ask(late), Status.REJECTED, "EXPIRED");
        assertEnded(sendDated(now - Duration.ofHours(25).toMillis()), Status.REJECTED, "TOO_OLD");
        assertEnded(sendDated(now + Duration.ofMinutes(20).toMillis()), Status.REJECTED, "INVALID");
        assertThat(executions(rig, "pay")).isZero();

        assertThat(rig.ask(TOP_UP).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(rig.ask(late).getReplayed()).as("a repeat past its deadline").isTrue();
        assertThat(sendDated(now - Duration.ofHours(25).toMillis()).getReplayed())
                .isTrue();
        assertThat(rig.ask(query).getRows()).isNotEqualTo(before.getRows());
    }

    @Test
    void theLedgerOutlastsARestartANewPolicyADeletedStateDirAndOffsetResets() {
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        rig.ask(TOP_UP);
        rig.ask(Requests.query("look", ALICE));
        bridge.close();

        rig.settings().route("allow", List.of("DISP *"));
        bridge = rig.launchBridge("a").awaitReady();
        assertThat(rig.ask(TOP_UP).getReplayed()).isTrue();
        bridge.close();

        Folders.delete(bridge.stateDir());
        commit(rig, 0, "");
        bridge = rig.launchBridge("a").awaitReady();
        assertThat(rig.ask(TOP_UP).getReplayed()).isTrue();
        bridge.close();

        Source skipped = rig.caller().send(TOP_UP);
        commit(rig, skipped.getOffset() + 1, "");
        rig.launchBridge("a").awaitReady();
        assertThat(rig.replyTo(skipped).getReplayed()).isTrue();

        assertThat(rig.replies().all()).hasSize(5);
        assertThat(executions(rig, "pay")).isOne();
    }

    private Reply sendDated(long timestamp) {
        return rig.replyTo(rig.caller().send(record(rig, null, timestamp, TOP_UP)));
    }
}
