package io.smoibridge.caller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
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
    void thereIsNoneIfTheWaitOrTheCallerEndsFirst() throws Exception {
        publish(MINE, DoubtState.OPEN);
        var patient = caller.verdict(MINE, LONG);

        assertThat(caller.verdict(MINE, Duration.ofMillis(20)).get()).isEmpty();
        caller.close();
        assertThat(patient.get()).isEmpty();
    }

    @Test
    void aMissingTopicIsNamed() {
        try (SmoiCaller lost = kafka.connect(SmoiCaller.builder("none").doubtsTopic("smoi.dobts"))) {
            assertThatThrownBy(lost.verdict(MINE, LONG)::get).hasMessageContaining("smoi.dobts does not exist");
        }
    }

    private void publish(Request write, DoubtState state) {
        publish(write, "smoi.requests", state);
    }

    private void publish(Request write, String topic, DoubtState state) {
        kafka.publish(Doubt.newBuilder()
                .setRequestId(write.getRequestId())
                .setSource(new Source(topic, 2, 7L))
                .setKey(OutgoingRequest.subscriberOrId(write))
                .setCommand(write.getCommand())
                .setSent("MODI PPS BALANCE")
                .setSentAt(Instant.EPOCH)
                .setCause("TIMEOUT")
                .setState(state)
                .build());
    }
}
