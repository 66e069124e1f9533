package io.smoibridge.service.request;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.BOB;
import static io.smoibridge.service.CoreRig.ELSEWHERE;
import static io.smoibridge.service.CoreRig.PARTITION;
import static io.smoibridge.service.CoreRig.query;
import static io.smoibridge.service.CoreRig.topUp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.forwarding.Forwarder;
import io.smoibridge.service.forwarding.ForwardingState;
import io.smoibridge.service.forwarding.HomePartitioner;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.reply.ReplyAddressResolver;
import io.smoibridge.service.smp.ScriptedSmp;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored") // Most tests go by the replies.
class RequestPipelineTest {

    private final CoreRig rig = new CoreRig();
    private final ScriptedSmp smp = rig.transport;
    private final Request pay = topUp("pay", ALICE);
    private RequestPipeline pipeline;

    @BeforeEach
    void takeOver() {
        rig.takeOver(rig.claims);
        wire(new ForwardingState.On(Homes.startingAt(2, 2, 0)));
    }

    @Test
    void aWriteIsSentOnlyOnceItsClaimHasCommittedAndItsReplyCommitsWithItsOutcome() {
        rig.producer.hold();
        CompletableFuture<?> served = serve(rig.record(pay));
        assertThat(smp.sends).isEmpty();
        rig.run(rig.producer::release);
        assertThat(served).isNotDone();

        answer("RETN=0");

        assertThat(served).isCompleted();
        assertThat(rig.replies()).containsExactly("pay SUCCEEDED");
        assertThat(rig.ledger.entries()).containsExactly("Claim pay", "Conclusion pay");
        assertThat(rig.producer.commits).isEqualTo(2);
        assertThat(rig.permits.granted()).isZero();
        assertThat(rig.count("smoi.requests")).isOne();
    }

    @Test
    void aReadNeedsNoClaim() {
        serve(rig.record(query("look")));

        answer("RETN=0");

        assertThat(rig.replies()).containsExactly("look SUCCEEDED");
        assertThat(rig.ledger.entries()).isEmpty();
    }

    @Test
    void aRetryGetsTheStoredReplyInEveryFieldAndOtherContentIsRefused() {
        serve(rig.record(pay));
        answer("RETN=0,DESC=\"Done\",LASTBALANCE=7");

        serve(rig.record(pay));
        serve(rig.record(topUp("pay", BOB)));

        assertThat(rig.replies()).containsExactly("pay SUCCEEDED", "pay SUCCEEDED replayed", "pay REJECTED ID_REUSED");
        List<Reply> replies = rig.committed("smoi.replies").stream()
                .map(record -> Wire.REPLY.read(record.value()))
                .toList();
        assertThat(replies.get(1))
                .usingRecursiveComparison()
                .ignoringFields("replayed", "source")
                .isEqualTo(replies.get(0));
        assertThat(smp.sends).hasSize(1);
    }

    @Test
    void aWriteThatWasNotSentIsReleasedAndClaimedAgain() {
        serve(rig.record(pay));

        rig.run(() -> smp.last().listener().notSent());
        answer("RETN=0");

        assertThat(rig.ledger.entries()).containsExactly("Claim pay", "Release pay", "Claim pay", "Conclusion pay");
    }

    @Test
    void aRequestThatWaitsForTheSmpIsNotClaimedAndEndsAtItsDeadline() {
        smp.capacity = 0;
        pay.setDeadline(rig.time.now().plusSeconds(1));
        serve(rig.record(pay));

        rig.time.advance(Duration.ofSeconds(2));
        smp.capacity = 4;
        rig.run(rig.smp::grant);

        assertThat(rig.replies()).containsExactly("pay REJECTED EXPIRED");
        assertThat(rig.ledger.entries()).isEmpty();
        assertThat(smp.sends).isEmpty();
    }

    @Test
    void aWriteThatOutwaitsItsWindowIsNotClaimed() {
        smp.capacity = 0;
        serve(rig.record(pay));

        rig.time.advance(Duration.ofHours(25));
        smp.capacity = 4;
        rig.run(rig.smp::grant);

        assertThat(rig.replies()).containsExactly("pay REJECTED TOO_OLD");
    }

    @Test
    void aDrainReleasesAClaimThatIsNotSentYet() {
        rig.producer.hold();
        CompletableFuture<?> served = serve(rig.record(pay));

        rig.permits.drain(() -> {});
        rig.run(rig.producer::release);

        assertThat(smp.sends).isEmpty();
        assertThat(rig.ledger.entries()).containsExactly("Claim pay", "Release pay");
        assertThat(served).isNotDone();
    }

    @Test
    void aRequestThatIsDroppedGivesUpItsPlaceAndItsDeadline() {
        smp.capacity = 0;
        pay.setDeadline(rig.time.now().plusSeconds(1));

        serve(rig.record(pay)).cancel(false);
        smp.capacity = 4;
        rig.run(rig.smp::grant);
        rig.time.advance(Duration.ofSeconds(2));

        assertThat(rig.producer.commits).isZero();
    }

    @Test
    void aRecordThatCannotBeDecodedGetsAReplyAndADeadLetter() {
        serve(rig.record(ALICE, rig.time.millis(), "{".getBytes(UTF_8)));
        serve(rig.record(ALICE, rig.time.millis(), "{\"requestId\": \"bare\"}".getBytes(UTF_8)));

        assertThat(rig.replies()).containsExactly("null REJECTED MALFORMED", "bare REJECTED INVALID");
        assertThat(rig.committed("smoi.dead-letters")).hasSize(1);
        assertThat(rig.count("smoi.dead.letters")).isOne();
    }

    @Test
    void aWritesReplyThatAHeaderSendsElsewhereIsAlsoOnTheRoutesTopicAndAReadsIsNot() {
        for (Request request : List.of(pay, query("look"))) {
            ConsumerRecord<byte[], byte[]> record = rig.record(request);
            record.headers().add("kafka_replyTopic", "own.replies".getBytes(UTF_8));
            serve(record);
            answer("RETN=0");
        }

        assertThat(rig.committed("own.replies")).hasSize(2);
        assertThat(rig.replies()).containsExactly("pay SUCCEEDED");
    }

    @Test
    void streamedPartsComeBeforeTheFinalReply() {
        Request request = query("look");
        request.setStream(true);
        serve(rig.record(request));

        rig.run(() -> smp.last().part("RETN=0"));
        answer("RETN=0");

        assertThat(rig.replies()).containsExactly("look IN_PROGRESS", "look SUCCEEDED");
    }

    @Test
    void aRequestWhoseHomeIsElsewhereIsForwardedUnlessItsCopyIsTooLarge() {
        assertThat(serve(rig.record(topUp("away", ELSEWHERE)))).isCompleted();
        ConsumerRecord<byte[], byte[]> large = rig.record(topUp("large", ELSEWHERE));
        large.headers().add("padding", new byte[4_000]);
        serve(large);

        assertThat(rig.committed(PARTITION.topic()))
                .extracting(ProducerRecord::partition)
                .containsExactly(1);
        assertThat(rig.replies()).containsExactly("large REJECTED TOO_LARGE");
        assertThat(rig.count("smoi.forwarded")).isOne();
        assertThat(smp.sends).isEmpty();
    }

    @Test
    void withoutTheRightToForwardSuchARequestWaits() {
        wire(new ForwardingState.Blocked(Homes.startingAt(2, 2, 0)));

        assertThat(serve(rig.record(topUp("away", ELSEWHERE)))).isNotDone();

        assertThat(rig.producer.commits).isZero();
    }

    private void wire(ForwardingState state) {
        PipelineContext context = rig.context;
        Forwarder forwarder = new Forwarder(
                new HomePartitioner(0, state, 0, () -> false),
                CoreRig.topic(PARTITION.topic()),
                InMemoryLedger.ID,
                rig.outbox,
                context.metrics(),
                rig.time);
        ReplyWriter replies = new ReplyWriter(
                rig.policy(),
                new ReplyAddressResolver(rig.config.cluster(), rig.kafka.replyTopics(), rig.kafka.formats()),
                CoreRig.topic("smoi.replies"),
                CoreRig.topic("smoi.dead-letters"),
                rig.outbox,
                context.metrics(),
                rig.time);
        pipeline = new RequestPipeline(
                rig.kafka.formats(),
                rig.admission(0),
                forwarder,
                rig.permits,
                rig.claims,
                rig.sender(),
                replies,
                context);
    }

    private CompletableFuture<?> serve(ConsumerRecord<byte[], byte[]> record) {
        List<CompletableFuture<?>> served = new ArrayList<>();
        rig.run(() -> served.add(pipeline.serve(record).toFuture()));
        return served.get(0);
    }

    private void answer(String result) {
        rig.run(() -> smp.last().answer(result));
    }
}
