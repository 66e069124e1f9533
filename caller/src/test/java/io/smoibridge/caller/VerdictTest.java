package io.smoibridge.caller;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class VerdictTest {
    private static final Duration LONG = Duration.ofHours(1);
    private static final Request MINE = Commands.topUp("shop/1", "13900000001", 500);
    private static final Request ANOTHER = Commands.topUp("shop/2", "13900000001", 500);

    private final ScriptedKafka kafka = new ScriptedKafka();

    @AutoClose
    private final SmoiCaller caller = kafka.connect(SmoiCaller.builder("none"));

    @Test
    void anEarlierVerdictIsFoundAndOnlyTheNewestCounts() throws Exception {
        publish(MINE, DoubtState.OPEN);
        publish(MINE, DoubtState.NOT_APPLIED);
        publish(MINE, DoubtState.APPLIED);

        assertThat(caller.verdict(MINE, LONG).get()).map(Doubt::getState).contains(DoubtState.APPLIED);
    }

    @Test
    void theSameIdOfAnotherSubscriberOrRouteIsAnotherWrite() throws Exception {
        publish(MINE, DoubtState.OPEN);
        publish(Commands.topUp("shop/1", "13900000002", 500), DoubtState.NOT_APPLIED);
        publish(MINE, "other.requests", DoubtState.NOT_APPLIED);
        publish(ANOTHER, DoubtState.NOT_APPLIED);
        var verdict = caller.verdict(MINE, LONG);

        assertThat(caller.verdict(ANOTHER, LONG).get()).isPresent();
        publish(MINE, DoubtState.APPLIED);

        assertThat(verdict.get()).map(Doubt::getState).contains(DoubtState.APPLIED);
    }

    @Test
    void forwardedWritesWithOneIdAndPartitionEachGetTheirOwnVerdict() throws Exception {
        Request theirs = Commands.topUp("shop/1", "13900000002", 500);
        publishForwarded("13900000001", 7, DoubtState.APPLIED);
        publishForwarded("\"13900000002\"", 8, DoubtState.NOT_APPLIED);

        assertThat(caller.verdict(MINE, LONG).get()).map(Doubt::getState).contains(DoubtState.APPLIED);
        assertThat(caller.verdict(theirs, Duration.ofSeconds(10)).get())
                .map(Doubt::getState)
                .contains(DoubtState.NOT_APPLIED);
    }

    @Test
    void theVerdictOnAnEarlierUseOfTheIdIsNotThatOfTheLatest() throws Exception {
        publishForwarded("13900000001", 7, DoubtState.OPEN);
        publishForwarded("13900000001", 8, DoubtState.APPLIED);
        publishForwarded("13900000001", 7, DoubtState.NOT_APPLIED);

        assertThat(caller.verdict(MINE, LONG).get()).map(Doubt::getState).contains(DoubtState.APPLIED);
    }

    @Test
    void thereIsNoneIfTheWaitOrTheCallerEndsFirst() throws Exception {
        publish(MINE, DoubtState.OPEN);
        var patient = caller.verdict(MINE, LONG);

        assertThat(caller.verdict(MINE, Duration.ofMillis(20)).get()).isEmpty();
        caller.close();
        assertThat(patient.get()).isEmpty();
    }

    @Test
    void aWaitOfZeroStillFindsAVerdictThatIsThere() throws Exception {
        publish(MINE, DoubtState.APPLIED);

        assertThat(caller.verdict(MINE, Duration.ZERO).get()).isPresent();
        assertThat(caller.verdict(ANOTHER, Duration.ZERO).get()).isEmpty();
    }

    @Test
    void theVerdictOnAnotherAmountUnderTheSameIdIsRefused() {
        publish(MINE, DoubtState.APPLIED);

        assertThatThrownBy(caller.verdict(Commands.topUp("shop/1", "13900000001", 900), LONG)::get)
                .hasMessageContaining("belongs to another write");
    }

    @Test
    void aReaderThatDiesFailsWhatWaitsAndWhatIsAskedLater() {
        kafka.failNextPollOfDoubts(new NoSuchMethodError("too old"));

        assertThatThrownBy(caller.verdict(MINE, LONG)::get).hasCauseInstanceOf(NoSuchMethodError.class);
        assertThatThrownBy(caller.verdict(ANOTHER, LONG)::get).hasCauseInstanceOf(NoSuchMethodError.class);
    }

    @Test
    void aProducerInAFatalStateIsReplaced() throws Exception {
        kafka.breakProducer();
        var reply = caller.send(MINE);

        kafka.next().confirm().reply(Status.SUCCEEDED);

        assertThat(reply.get().getStatus()).isEqualTo(Status.SUCCEEDED);
    }

    @Test
    void aMissingTopicIsNamed() {
        try (SmoiCaller lost = kafka.connect(SmoiCaller.builder("none").doubtsTopic("smoi.dobts"))) {
            assertThatThrownBy(lost.verdict(MINE, LONG)::get).hasMessageContaining("smoi.dobts does not exist");
        }
    }

    /** With the id of {@link #MINE}. A higher offset was sent days later. */
    private void publishForwarded(String key, long offset, DoubtState state) {
        Doubt doubt = Doubt.newBuilder(doubt(MINE, "smoi.requests", state))
                .setKey(key)
                .setSent("MODI PPS BALANCE:MSISDN=" + key + ",INCRMENT=500")
                .setSource(new Source("smoi.requests", 2, offset))
                .setSentAt(Instant.EPOCH.plus(Duration.ofDays(2 * offset)))
                .build();
        kafka.append("smoi.doubts", ("smoi.requests/2@" + offset + "/shop/1").getBytes(UTF_8), Wire.DOUBT.json(doubt));
    }

    private void publish(Request write, DoubtState state) {
        publish(write, "smoi.requests", state);
    }

    private void publish(Request write, String topic, DoubtState state) {
        kafka.publish(doubt(write, topic, state));
    }

    private static Doubt doubt(Request write, String topic, DoubtState state) {
        return Doubt.newBuilder()
                .setRequestId(write.getRequestId())
                .setSource(new Source(topic, 2, 7L))
                .setKey(OutgoingRequest.subscriberOrId(write))
                .setCommand(write.getCommand())
                .setSent("MODI PPS BALANCE:MSISDN=" + OutgoingRequest.subscriberOrId(write)
                        + ",INCRMENT=500,COMMENT=\"a,INCRMENT=9\"")
                .setSentAt(Instant.EPOCH)
                .setCause("TIMEOUT")
                .setState(state)
                .build();
    }
}
