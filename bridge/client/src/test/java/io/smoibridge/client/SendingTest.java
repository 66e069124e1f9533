package io.smoibridge.client;

import static io.smoibridge.client.NotSentException.Reason.CLOSED;
import static io.smoibridge.client.NotSentException.Reason.QUEUE_FULL;
import static io.smoibridge.client.NotSentException.Reason.RECALLED;
import static io.smoibridge.client.NotSentException.Reason.TOO_LATE;
import static io.smoibridge.client.Rig.LONG;
import static io.smoibridge.client.Rig.SHORT;
import static io.smoibridge.client.Rig.until;
import static io.smoibridge.client.ScriptedSmp.OK;
import static io.smoibridge.client.UnansweredException.Reason.LINK_LOST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.smoibridge.client.ScriptedSmp.Request;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.Value;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class SendingTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final ScriptedSmp smp = rig.smp();
    private final SmoiSettingsBuilder settings = Rig.settings(smp.endpoint());

    @Test
    void aCommandCutOffBeforeItsAckIsUnansweredAndNotSentAgain() throws Exception {
        SmoiClient client = rig.ready(settings);
        Outcome call = Outcome.ofTopUp(client);
        Request request = smp.next();
        request.peer().write("`SC`00601.00inter");
        request.peer().close();

        assertThat(call.unanswered(LINK_LOST).linkSuspect()).isTrue();
        assertNothingElseIsWritten(client);
    }

    @Test
    void retryOnTheFluxCannotSendAgain() throws Exception {
        SmoiClient client = rig.ready(settings);
        Outcome call = new Outcome(client.send(Rig.topUp(client, "once")).retry(1));
        smp.next().peer().close();

        call.failure(IllegalStateException.class);
        assertNothingElseIsWritten(client);
    }

    @Test
    void executeTriesAReadAgainAndAWriteNever() throws Exception {
        SmoiClient client = rig.ready(settings);
        Outcome read = new Outcome(
                client.execute("disp pps acntinfo", Map.of("msisdn", "139")).flatMapIterable(parts -> parts));
        smp.next().peer().close();
        smp.next().ack("ACK:DISP PPS ACNTINFO: RETN=27");
        smp.next().ack("ACK:DISP PPS ACNTINFO: RETN=0");
        assertThat(read.only().retn()).isZero();

        Outcome write = new Outcome(client.execute("MODI PPS BALANCE", Map.of("MSISDN", "139", "INCRMENT", 5))
                .flatMapIterable(parts -> parts));
        smp.next().peer().close();
        write.unanswered(LINK_LOST);
        assertNothingElseIsWritten(client);
    }

    @Test
    void executeGivesUpOnAReadAfterFiveSends() throws Exception {
        SmoiClient client = rig.ready(settings);
        Outcome read = new Outcome(
                client.execute("DISP PPS ACNTINFO", Map.of("MSISDN", "139")).flatMapIterable(parts -> parts));
        for (int send = 0; send < 5; send++) {
            smp.next().ack("ACK:DISP PPS ACNTINFO: RETN=27");
        }
        assertThat(read.only().retn()).isEqualTo(27);
        assertNothingElseIsWritten(client);
    }

    @Test
    void aCallWhoseTimeRunsOutInTheQueueIsNeverWritten() throws Exception {
        SmoiClient client = rig.ready(settings.transactionsPerSession(1));
        Outcome.ofTopUp(client);
        Request blocker = smp.next();

        new Outcome(client.send(Rig.topUp(client, "late"), System.nanoTime() + 20_000_000, null)).notSent(TOO_LATE);

        blocker.ack(OK);
        assertNothingElseIsWritten(client);
    }

    @Test
    void aFreezeBetweenSubscribingAndTheFlushStopsTheWrite() throws Exception {
        EventLoop loop = rig.loop();
        SmoiClient client = rig.ready(settings, loop);
        Outcome call = loop.submit(() -> {
                    long sendBy = System.nanoTime() + 20_000_000;
                    Outcome outcome = new Outcome(client.send(Rig.topUp(client, "late"), sendBy, null));
                    while (System.nanoTime() - sendBy <= 0) {
                        LockSupport.parkNanos(1_000_000);
                    }
                    return outcome;
                })
                .get();

        call.notSent(TOO_LATE);
        assertNothingElseIsWritten(client);
    }

    @Test
    void aBurstThatIsLateOnceEncodedIsNotWritten() throws Exception {
        EventLoop loop = rig.loop();
        SmoiSettings built = settings.build();
        Channel channel =
                new SmoiConnector(built, loop).dial(built.endpoints().get(0)).block(LONG);
        SmoiChannelHandler handler = new SmoiChannelHandler(
                channel,
                () -> built,
                ProbeConnection.open(built, built.endpoints().get(0), loop));
        FrameCodec codec = new FrameCodec(built);

        assertThat(loop.submit(() -> handler.sendBy(List.of(codec.login(1, 1)), 100, System.nanoTime() - 1))
                        .get())
                .isFalse();
        assertThat(loop.submit(() ->
                                handler.sendBy(List.of(codec.login(1, 2)), 100, System.nanoTime() + LONG.toNanos()))
                        .get())
                .isTrue();

        until(() -> !smp.logins.isEmpty());
        assertThat(smp.logins).extracting(Request::transaction).containsExactly("00000002");
    }

    @Test
    void aFullSocketTakesNoMoreCallsAndThoseLeftAreKnownUnsent() {
        Semaphore reading = new Semaphore(0);
        smp.onCommand = request -> {
            reading.acquireUninterruptibly();
            smp.commands.add(request);
            request.ack(OK);
        };
        SmoiClient client = rig.ready(settings.transactionsPerSession(1000));
        CommandSpec spec = CommandSpec.uncatalogued("SET PPS NOTE");
        Call large = client.prepare(spec, spec.bind(Map.of("TEXT", Value.text("x".repeat(60_000)))), null);
        long sendBy = System.nanoTime() + SHORT.toNanos();
        List<Outcome> calls = Stream.generate(() -> new Outcome(client.send(large, sendBy, null)))
                .limit(1000)
                .toList();

        calls.get(999).notSent(TOO_LATE);
        reading.release(1000);

        until(() -> calls.stream().allMatch(Outcome::isOver));
        assertThat(calls).filteredOn(call -> !call.parts.isEmpty()).hasSameSizeAs(smp.commands);
        assertThat(calls).filteredOn(call -> call.parts.isEmpty()).allSatisfy(call -> call.notSent(TOO_LATE));
    }

    @Test
    void theQueueRefusesCallsBeyondItsLimit() throws Exception {
        SmoiClient client = rig.ready(settings.transactionsPerSession(1).maxQueued(2));
        List<Outcome> calls =
                Stream.generate(() -> Outcome.ofTopUp(client)).limit(4).toList();

        calls.get(3).notSent(QUEUE_FULL);
        for (int i = 0; i < 3; i++) {
            smp.next().ack(OK);
            calls.get(i).only();
        }
        assertNothingElseIsWritten(client);
    }

    @Test
    void recallingFailsTheWaitingCallsAndLeavesTheWrittenOnes() throws Exception {
        SmoiClient client = rig.ready(settings.transactionsPerSession(1));
        Outcome written = Outcome.ofTopUp(client);
        Request request = smp.next();
        Outcome waiting = Outcome.ofTopUp(client);

        client.recallWaiting();

        waiting.notSent(RECALLED);
        request.ack(OK);
        written.only();
        assertNothingElseIsWritten(client);
    }

    @Test
    void cancellingWithdrawsAWaitingCallButAWrittenOneKeepsItsSlot() throws Exception {
        SmoiClient client = rig.ready(settings.transactionsPerSession(1));
        Outcome written = Outcome.ofTopUp(client);
        Request request = smp.next();
        Outcome.ofTopUp(client).subscription.dispose();
        written.subscription.dispose();

        new Outcome(client.send(Rig.topUp(client, "no slot"), System.nanoTime() + 100_000_000, null)).notSent(TOO_LATE);
        assertThat(client.inFlight()).isOne();

        request.ack(OK);
        assertNothingElseIsWritten(client);
        assertThat(written.parts).isEmpty();
    }

    @Test
    void aSubscriberMaySendFromWithinASignalWhichComesOnTheLoop() {
        smp.onCommand = request -> request.ack(OK);
        EventLoop loop = rig.loop();
        SmoiClient client = rig.ready(settings.transactionsPerSession(1), loop);
        Call call = Rig.topUp(client, "chain");

        List<Boolean> onLoop = Flux.defer(() -> client.send(call))
                .repeat(199)
                .map(ack -> loop.inEventLoop())
                .collectList()
                .block(LONG);

        assertThat(onLoop).hasSize(200).containsOnly(true);
    }

    @Test
    void partsWaitForTheSubscribersDemand() {
        smp.onCommand = request -> {
            request.part(OK + ", N=1");
            request.part(OK + ", N=2");
            request.ack(OK + ", N=3");
        };
        SmoiClient client = rig.ready(settings);

        StepVerifier.create(
                        client.send(Rig.topUp(client, "slow"))
                                .map(part -> part.params().get("N")),
                        1)
                .expectNext("1")
                .then(() -> until(() -> client.inFlight() == 0))
                .thenRequest(2)
                .expectNext("2", "3")
                .expectComplete()
                .verify(LONG);
    }

    @Test
    void anAckTooLargeToHoldFailsItsCallAlone() throws Exception {
        SmoiClient client = rig.ready(settings);
        BaseSubscriber<Message> lazy = new BaseSubscriber<>() {
            @Override
            protected void hookOnSubscribe(Subscription subscription) {}

            @Override
            protected void hookOnError(Throwable error) {}
        };
        AtomicReference<Throwable> failure = new AtomicReference<>();
        client.send(Rig.topUp(client, "huge")).doOnError(failure::set).subscribe(lazy);
        Request request = smp.next();
        String part = ScriptedSmp.frame(
                request.session(), "DLGCON", request.transaction(), "TXCON", OK + ", X=" + "x".repeat(60_000));
        request.peer().write(part.repeat(300));
        request.ack(OK);
        until(() -> client.inFlight() == 0);

        lazy.requestUnbounded();

        until(() -> failure.get() != null);
        assertThat(failure.get()).isInstanceOf(UnansweredException.class).hasMessageContaining("16 MB");
        assertThat(smp.peers).hasSize(1);
    }

    @Test
    void shutdownFailsWaitingCallsAwaitsWrittenOnesAndLogsOut() throws Exception {
        SmoiClient client = rig.ready(settings.transactionsPerSession(1).logoutControl(SessionControl.DLGEND));
        Outcome written = Outcome.ofTopUp(client);
        Request request = smp.next();
        Outcome waiting = Outcome.ofTopUp(client);

        CompletableFuture<Void> shutdown = client.shutdown().toFuture();
        waiting.notSent(CLOSED);
        request.ack(OK);

        written.only();
        shutdown.get();
        assertThat(smp.logouts)
                .extracting(Request::control, Request::text)
                .containsExactly(tuple("DLGEND", "LOGOUT:USER=teller"));
        until(() -> request.peer().closed);
        Outcome.ofTopUp(client).notSent(CLOSED);
    }

    @Test
    void noCallIsLeftHangingWhenALentLoopStops() throws Exception {
        EventLoop loop = rig.loop();
        SmoiClient client = rig.ready(settings.transactionsPerSession(1), loop);
        Outcome written = Outcome.ofTopUp(client);
        smp.next();
        Outcome waiting = Outcome.ofTopUp(client);

        EventLoops.stop(loop.parent()).join();

        written.unanswered(LINK_LOST);
        waiting.notSent(CLOSED);
        Outcome.ofTopUp(client).notSent(CLOSED);
    }

    /** The queue is first in, first out, so anything still in it would come before this call. */
    private void assertNothingElseIsWritten(SmoiClient client) throws InterruptedException {
        Outcome marker = new Outcome(client.send(Rig.topUp(client, "marker")));
        Request request = smp.next();
        assertThat(request.text()).contains("marker");
        request.ack(OK);
        marker.only();
        assertThat(smp.commands).isEmpty();
    }
}
