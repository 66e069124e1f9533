package io.smoibridge.caller;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.caller.ScriptedKafka.Sent;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A try that Kafka has confirmed or failed is resent at once here. One that the test leaves alone is the last. */
@Timeout(60)
class ResendTest {
    private final Exception noRight = new TopicAuthorizationException(Set.of("smoi.requests"));
    private final ScriptedKafka kafka = new ScriptedKafka();
    private final SmoiCaller caller = kafka.connect(SmoiCaller.builder("none").resendAfter(Duration.ofMillis(1)));
    private final Request topUp = Commands.topUp("order-1", "13900000001", 500);
    private final CompletableFuture<Reply> reply = caller.send(topUp);

    @AfterEach
    void close() {
        caller.close(Duration.ZERO);
    }

    @Test
    void aResendIsTheSameRecordEvenIfTheApplicationHasChangedItsRequest() throws Exception {
        Sent first = kafka.next();
        topUp.getParams().put("INCRMENT", 900L);
        first.confirm();
        Sent second = kafka.next();
        second.reply(Status.SUCCEEDED);

        assertThat(reply.get().getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(second.key()).isEqualTo(first.key()).isEqualTo("13900000001");
        assertThat(second.record.value()).isEqualTo(first.record.value());
        assertThat(second.record.timestamp()).isEqualTo(first.record.timestamp());
        assertThat(Wire.REQUEST.read(second.record.value()).getDeadline().toEpochMilli())
                .isEqualTo(first.record.timestamp() + 60_000);
        assertThat(topUp.getDeadline()).isNull();
    }

    @Test
    void aResendThatExpiredDoesNotHideTheFirstTrysOutcome() throws Exception {
        Sent first = kafka.next().confirm();
        Sent second = kafka.next();

        // Twice, as after a reset of the bridge's offsets.
        second.reply(Status.REJECTED, "EXPIRED");
        second.reply(Status.REJECTED, "EXPIRED");
        first.reply(Status.SUCCEEDED);

        assertThat(reply.get().getStatus()).isEqualTo(Status.SUCCEEDED);
    }

    @Test
    void aRequestIsRejectedOnceEveryTryIs() throws Exception {
        Sent first = kafka.next().confirm();
        kafka.next().reply(Status.REJECTED, "EXPIRED");
        first.reply(Status.REJECTED, "EXPIRED");

        assertThat(reply.get().getStatus()).isEqualTo(Status.REJECTED);
    }

    @Test
    void aTryThatKafkaNeverConfirmedMayStillHaveRun() throws Exception {
        kafka.next().fail(new TimeoutException("Expiring 1 record"));
        kafka.next().reply(Status.REJECTED, "EXPIRED");
        awaitRepliesSoFar();
        caller.close(Duration.ZERO);

        assertThat(reply.get().getStatus()).isEqualTo(Status.UNKNOWN);
        assertThat(reply.get().getError().getMessage()).contains("another is unanswered");
    }

    @Test
    void aWriteThatTheBridgeNoLongerRemembersIsUnknown() throws Exception {
        kafka.next().reply(Status.REJECTED, "TOO_OLD");

        assertThat(reply.get().getStatus()).isEqualTo(Status.UNKNOWN);
        assertThat(reply.get().getError().getCode()).isEqualTo("TOO_OLD");
    }

    @Test
    void kafkasRefusalOfTheOnlyTryMeansNotSent() throws Exception {
        kafka.next().fail(noRight);

        assertThatThrownBy(reply::get)
                .hasCauseInstanceOf(RequestNotSentException.class)
                .hasMessageContaining("smoi.requests");
    }

    @Test
    void kafkasRefusalOfAResendLeavesTheFirstTryOpen() throws Exception {
        Sent first = kafka.next().confirm();
        kafka.next().fail(noRight);
        first.reply(Status.SUCCEEDED);

        assertThat(reply.get().getStatus()).isEqualTo(Status.SUCCEEDED);
    }

    @Test
    void aRecordThatWasRefusedAfterTheProducersOwnRetryMayStillBeInKafka() throws Exception {
        Sent first = kafka.next();
        kafka.producerRetries();
        first.fail(noRight).reply(Status.SUCCEEDED);

        assertThat(reply.get().getStatus()).isEqualTo(Status.SUCCEEDED);
    }

    @Test
    void aReplyThatCannotBeReadIsFetchedAgain() throws Exception {
        kafka.next().confirm().reply("<html>".getBytes(UTF_8));
        kafka.next().reply(Status.FAILED);

        assertThat(reply.get().getStatus()).isEqualTo(Status.FAILED);
    }

    /** Replies are read in order, so a later request's reply shows that the earlier ones have been. */
    private void awaitRepliesSoFar() throws Exception {
        CompletableFuture<Reply> later = caller.send(Commands.account("13900000002"));
        kafka.next().reply(Status.SUCCEEDED);
        later.get();
    }
}
