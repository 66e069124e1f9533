package io.smoibridge.client;

import static io.smoibridge.client.Rig.LONG;
import static io.smoibridge.client.Rig.SHORT;
import static io.smoibridge.client.Rig.until;
import static io.smoibridge.client.ScriptedSmp.OK;
import static io.smoibridge.client.UnansweredException.Reason.TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoop;
import io.smoibridge.client.ScriptedSmp.Peer;
import io.smoibridge.client.ScriptedSmp.Request;
import io.smoibridge.codec.mml.Message;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import reactor.core.publisher.Flux;

class TimeoutTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final ScriptedSmp smp = rig.smp();
    private final SmoiSettingsBuilder settings = Rig.settings(smp.endpoint()).ackTimeout(SHORT);
    private final List<List<Message>> late = new CopyOnWriteArrayList<>();

    @Test
    void theTimeOutRunsFromOnePartToTheNext() throws Exception {
        Duration timeout = SHORT.multipliedBy(2);
        Outcome call = Outcome.ofTopUp(rig.ready(settings.ackTimeout(timeout)));
        Request request = smp.next();

        Flux.interval(timeout.dividedBy(20))
                .onBackpressureBuffer()
                .take(25)
                .doOnNext(n -> request.part(OK + ", FINISHED=0"))
                .blockLast(LONG);
        request.ack(OK + ", FINISHED=1");

        assertThat(call.all()).hasSize(26);
    }

    @Test
    void aSilentLinkIsReplacedAtOnceYetStillDeliversItsLateAckOnce() throws Exception {
        SmoiClient client = rig.ready(settings);
        Outcome call = Outcome.ofTopUp(client, late::add);
        Request slow = smp.next();
        assertThat(call.unanswered(TIMEOUT).linkSuspect()).isTrue();

        Outcome next = Outcome.ofTopUp(client);
        Request fresh = smp.next();
        slow.part(OK + ", N=1");
        slow.ack(OK + ", N=2");
        slow.ack(OK + ", N=3");
        fresh.ack(OK + ", N=fresh");

        assertThat(fresh.peer()).isNotSameAs(slow.peer());
        assertThat(next.only().params()).containsEntry("N", "fresh");
        until(() -> slow.peer().closed);
        assertThat(late).hasSize(1);
        assertThat(late.get(0)).extracting(part -> part.params().get("N")).containsExactly("1", "2");
        assertThat(call.parts).isEmpty();
    }

    @Test
    void aLateAckTooLargeToKeepIsNotReportedInPart() throws Exception {
        Outcome call = Outcome.ofTopUp(rig.ready(settings), late::add);
        Request slow = smp.next();
        call.unanswered(TIMEOUT);

        slow.peer()
                .write(ScriptedSmp.frame(
                                slow.session(), "DLGCON", slow.transaction(), "TXCON", OK + ", X=" + "x".repeat(60_000))
                        .repeat(75));
        slow.ack(OK);

        until(() -> slow.peer().closed);
        assertThat(late).isEmpty();
    }

    @Test
    void oneLostAckInABusySessionReplacesNothing() throws Exception {
        SmoiClient client = rig.ready(settings.ackTimeout(SHORT.multipliedBy(2)));
        Outcome lost = Outcome.ofTopUp(client);
        smp.next();
        smp.onCommand = request -> request.ack(OK);

        until(() -> Outcome.ofTopUp(client).only().retn() == 0 && lost.isOver());

        assertThat(lost.unanswered(TIMEOUT).linkSuspect()).isFalse();
        assertThat(smp.logins).hasSize(1);
        assertThat(client.inFlight()).isZero();
    }

    @Test
    void aSessionThatFallsSilentOnALiveLinkIsReplaced() throws Exception {
        SmoiClient client = rig.ready(settings);
        Outcome call = Outcome.ofTopUp(client);
        Request ignored = smp.next();

        until(() -> {
            ignored.peer().write(ScriptedSmp.HEARTBEAT);
            return call.isOver();
        });

        assertThat(call.unanswered(TIMEOUT).linkSuspect()).isTrue();
        Outcome.ofTopUp(client);
        assertThat(smp.next().session()).isNotEqualTo(ignored.session());
    }

    @Test
    void aProcessThatWakesFromAFreezeReadsItsAcksBeforeJudgingThem() throws Exception {
        EventLoop loop = rig.loop();
        SmoiClient client = rig.ready(settings, loop);
        Outcome call = Outcome.ofTopUp(client);
        Request request = smp.next();

        // Due timers are queued together. The first pause makes the client's due too, behind the second, so that it
        // runs straight after the freeze with no read between.
        loop.execute(() -> {
            var unused = loop.schedule(
                    () -> {
                        request.ack(OK);
                        freeze(SHORT.plusMillis(100));
                    },
                    0,
                    TimeUnit.NANOSECONDS);
            freeze(Duration.ofMillis(60));
        });

        assertThat(call.only().retn()).isZero();
        assertThat(request.peer().closed).isFalse();
    }

    @Test
    void theHorizonStaysBehindAFreezeUntilTheSocketsHaveHadTimeToEmpty() {
        long ms = 1_000_000;
        ReadHorizon horizon = new ReadHorizon(0);

        assertThat(Stream.of(50, 100, 60_000, 60_050, 60_550, 60_600).map(now -> horizon.tick(now * ms) / ms))
                .containsExactly(0L, 50L, 100L, 100L, 100L, 60_550L);
    }

    @Test
    void anIdleLinkWhoseEchoStopsIsReplaced() {
        smp.echoes = true;
        SmoiClient client = rig.ready(settings.heartbeat(Duration.ofMillis(50)));
        Peer peer = smp.logins.get(smp.logins.size() - 1).peer();
        until(() -> peer.heartbeats.get() >= 2);

        peer.mute = true;

        until(() -> peer.closed && client.capacity() > 0);
        assertThat(rig.warnings()).anyMatch(line -> line.contains("no echo"));
    }

    @Test
    void aPeerThatNeverEchoesIsNotTakenForDead() {
        rig.ready(settings.heartbeat(Duration.ofMillis(50)));
        Peer peer = smp.logins.get(smp.logins.size() - 1).peer();

        until(() -> peer.heartbeats.get() >= 20);

        assertThat(peer.closed).isFalse();
    }

    @Test
    void heartbeatsAreNotEchoed() throws Exception {
        SmoiClient client = rig.ready(settings.ackTimeout(LONG));
        Outcome call = Outcome.ofTopUp(client);
        Request request = smp.next();
        request.peer().write(ScriptedSmp.HEARTBEAT.repeat(3));
        request.ack(OK);
        call.only();

        Outcome.ofTopUp(client);

        assertThat(smp.next().peer().heartbeats).hasValue(0);
    }

    private static void freeze(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        while (System.nanoTime() - end < 0) {
            LockSupport.parkNanos(1_000_000);
        }
    }
}
