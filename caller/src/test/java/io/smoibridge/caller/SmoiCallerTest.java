package io.smoibridge.caller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.smoibridge.caller.ScriptedKafka.Sent;
import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SmoiCallerTest {
    private static final Request TOP_UP = Commands.topUp("order-1", "13900000001", 500);

    private final ScriptedKafka kafka = new ScriptedKafka();
    private final List<SmoiCaller> callers = new ArrayList<>();

    @AfterEach
    void close() {
        callers.forEach(caller -> caller.close(Duration.ZERO));
    }

    @Test
    void aTimeOutIsUnknownAndNoFailure() throws Exception {
        Reply reply =
                connect(b -> b.timeout(Duration.ofMillis(20))).send(TOP_UP).get();

        assertThat(reply.getStatus()).isEqualTo(Status.UNKNOWN);
        assertThat(reply.getRequestId()).isEqualTo("order-1");
        assertThat(reply.getError().getCode()).isEqualTo(SmoiCaller.NO_REPLY);
        assertThat(reply.getError().getMessage()).contains("20 ms", "Kafka has not confirmed");
    }

    @Test
    void closingWaitsForRepliesAndEndsTheRestAsUnknown() throws Exception {
        SmoiCaller caller = connect(b -> b);
        CompletableFuture<Reply> answered = caller.send(TOP_UP);
        Sent first = kafka.next();
        CompletableFuture<Reply> unanswered = caller.send(Commands.topUp("order-2", "13900000002", 5));
        Thread closing = new Thread(() -> caller.close(Duration.ofHours(1)));
        closing.start();
        await().until(caller::isClosed);

        first.reply(Status.SUCCEEDED);
        assertThat(answered.get().getStatus()).isEqualTo(Status.SUCCEEDED);
        closing.interrupt();
        closing.join();

        assertThat(unanswered).isCompletedWithValueMatching(reply -> reply.getStatus() == Status.UNKNOWN);
        assertNotSent(caller.send(TOP_UP), "closed");
    }

    @Test
    void oneMoreThanTheLimitIsNotSentUntilAReplyOrACancellationMakesRoom() throws Exception {
        SmoiCaller caller = connect(b -> b.maxOutstanding(1));
        CompletableFuture<Reply> first = caller.send(TOP_UP);
        assertNotSent(caller.send(TOP_UP), "maxOutstanding");

        kafka.next().reply(Status.SUCCEEDED);
        first.get();
        assertThat(caller.send(TOP_UP).cancel(true)).isTrue();

        await().until(() -> !caller.send(TOP_UP).isDone());
    }

    @Test
    void callersThatShareATopicAndAnIdGetTheirOwnReplies() throws Exception {
        CompletableFuture<Reply> mine = connect(b -> b).send(TOP_UP);
        Sent first = kafka.next();
        CompletableFuture<Reply> theirs = connect(b -> b).send(Commands.topUp("order-1", "13900000001", 9));

        kafka.next().reply(Status.REJECTED, "ID_REUSED");
        first.reply(Status.SUCCEEDED);

        assertThat(mine.get().getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(theirs.get().getStatus()).isEqualTo(Status.REJECTED);
    }

    @Test
    void aTryThatTheProducerNeverQueuedIsRepeatedAndAwaitsNoReply() throws Exception {
        kafka.failNextBeforeQueueing(new TimeoutException("No metadata"));
        CompletableFuture<Reply> reply =
                connect(b -> b.resendAfter(Duration.ofMillis(1))).send(TOP_UP);

        kafka.next().reply(Status.REJECTED, "EXPIRED");

        assertThat(reply.get().getStatus()).isEqualTo(Status.REJECTED);
    }

    @Test
    void aReaderSkipsWhatCameBeforeItOpenedButNothingThatCameBeforeItsFirstPoll() {
        kafka.append("smoi.replies", null, new byte[] {1});
        try (TopicTail tail = TopicTail.open(kafka.consumer(), "smoi.replies")) {
            kafka.append("smoi.replies", null, new byte[] {2});

            assertThat(tail.poll()).extracting(record -> record.value()[0]).containsExactly((byte) 2);
        }
    }

    @Test
    void aCallbackMayWaitForAnotherReply() throws Exception {
        SmoiCaller caller = connect(b -> b);
        CompletableFuture<Reply> chained = caller.send(TOP_UP)
                .thenApply(paid -> caller.send(Commands.account("13900000001")).join());

        kafka.next().reply(Status.SUCCEEDED);
        kafka.next().reply(Status.FAILED);

        assertThat(chained.get().getStatus()).isEqualTo(Status.FAILED);
    }

    @Test
    void theKeyIsTheFirstSubscriberHoweverItIsWrittenOrElseTheId() throws Exception {
        SmoiCaller caller = connect(b -> b);
        List<String> keys = new ArrayList<>();
        for (Map<String, ?> params : List.<Map<String, ?>>of(
                Map.of(" msisdn", 139),
                Map.of("MSISDN", List.of("0139", "0140")),
                Map.of("MSISDN", List.of(new Range("100", "199"))),
                Map.of("SEQUENCE", "7"))) {
            assertThat(caller.send(Commands.request("id", "ANY", params))).isNotDone();
            keys.add(kafka.next().key());
        }

        assertThat(keys).containsExactly("139", "0139", "100", "id");
    }

    @Test
    void aRequestThatCouldNotBeReadOrAnsweredNeverLeaves() {
        SmoiCaller caller = connect(b -> b);

        assertNotSent(caller.send(Commands.topUp(" ", "13900000001", 5)), "requestId");
        assertNotSent(caller.send(Commands.request("id", "ANY", Map.of("INCRMENT", 5.5))), "INCRMENT");
        assertNotSent(caller.send(Commands.request("id", "ANY", Map.of("A", "x".repeat(300_000)))), "limit");
        assertNotSent(caller.send(TOP_UP, new RecordHeader("kafka_replyTopic", new byte[1])), "kafka_replyTopic");
        assertThat(kafka.nothingWasSent()).isTrue();
        assertThatThrownBy(() -> Commands.topUp("id", "13900000001", -5)).hasMessageContaining("-5");
        assertThatThrownBy(() -> connect(b -> b.deadline(Duration.ofHours(1)))).hasMessageContaining("time-out");
    }

    private SmoiCaller connect(UnaryOperator<CallerBuilder> setUp) {
        SmoiCaller caller = kafka.connect(setUp.apply(SmoiCaller.builder("none")));
        callers.add(caller);
        return caller;
    }

    private static void assertNotSent(Future<Reply> reply, String why) {
        assertThatThrownBy(reply::get)
                .hasCauseInstanceOf(RequestNotSentException.class)
                .hasMessageContaining(why);
    }
}
