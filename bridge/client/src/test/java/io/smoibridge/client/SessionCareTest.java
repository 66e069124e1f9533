package io.smoibridge.client;

import static io.smoibridge.client.Rig.LONG;
import static io.smoibridge.client.Rig.SHORT;
import static io.smoibridge.client.Rig.until;
import static io.smoibridge.client.ScriptedSmp.OK;
import static io.smoibridge.client.ScriptedSmp.frame;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.client.ScriptedSmp.Request;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionCareTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final ScriptedSmp smp = rig.smp();
    private final SmoiSettingsBuilder settings = Rig.settings(smp.endpoint());

    @ParameterizedTest
    @CsvSource({"own, DLGCON, 27", "own, DLGCON, 36", "own, DLGEND, 0", "00000000, DLGCON, 6"})
    void anAckThatEndsItsSessionIsEmittedAndOthersInItStillArrive(String session, String control, int retn)
            throws Exception {
        SmoiClient client = rig.ready(settings);
        Outcome first = Outcome.ofTopUp(client);
        Request ending = smp.next();
        Outcome second = Outcome.ofTopUp(client);
        Request other = smp.next();

        ending.peer()
                .write(frame(
                        session.replace("own", ending.session()),
                        control,
                        ending.transaction(),
                        "TXEND",
                        "ACK:RETN=" + retn));
        assertThat(first.only().retn()).isEqualTo(retn);
        Outcome.ofTopUp(client);
        Request afterwards = smp.next();
        other.ack(OK);

        assertThat(second.only().retn()).isZero();
        assertThat(afterwards.session()).isNotEqualTo(ending.session());
        assertThat(afterwards.peer()).isSameAs(ending.peer());
    }

    @Test
    void aCallLeftInASessionThatTheSmpEndedIsLostNotResent() throws Exception {
        SmoiClient client = rig.ready(settings.ackTimeout(SHORT));
        Outcome call = Outcome.ofTopUp(client);
        Request request = smp.next();

        request.peer().write(frame(request.session(), "DLGEND", "00000000", "TXEND", ""));

        assertThat(call.unanswered(UnansweredException.Reason.LINK_LOST).linkSuspect())
                .isTrue();
        until(() -> client.capacity() > 0);
        assertThat(smp.commands).isEmpty();
    }

    @Test
    void anIdleSessionIsLoggedOutAndRenewed() {
        rig.start(settings.sessionIdle(Duration.ofMillis(200)));

        until(() -> smp.logins.size() >= 3);

        assertThat(smp.logins).extracting(Request::session).doesNotHaveDuplicates();
        assertThat(smp.logouts.get(0).session()).isEqualTo(smp.logins.get(0).session());
        assertThat(smp.logouts.get(0).control()).isEqualTo("DLGCON");
        assertThat(smp.peers).hasSize(1);
    }

    @Test
    void aSessionThatWentStaleInAFreezeTakesNoCommand() {
        SmoiSettings built = settings.sessionIdle(Duration.ofSeconds(10)).build();
        SessionPool sessions = new SessionPool(built, new QuietSessions(built, new Advice()));
        sessions.add(0).state = Session.State.READY;

        assertThat(sessions.withRoom(Duration.ofSeconds(9).toNanos(), 1, true)).isNotNull();
        assertThat(sessions.withRoom(Duration.ofSeconds(10).toNanos(), 1, true)).isNull();
    }

    @Test
    void aClashOfSessionIdsPicksAnotherWithoutAPause() {
        smp.onLogin = login -> {
            smp.onLogin = Request::admit;
            login.refuse(5);
        };

        rig.ready(settings.loginRetry(Duration.ofHours(1)));

        assertThat(smp.logins).extracting(Request::session).hasSize(2).doesNotHaveDuplicates();
        assertThat(rig.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theSessionIdInALoginAckIsTakenOnlyIfSoSet(boolean serverAssigns) throws Exception {
        smp.onLogin = login ->
                login.peer().write(frame("0000abcd", "DLGCON", login.transaction(), "TXEND", "ACK:LOGIN:RETN=0000"));

        Outcome.ofTopUp(rig.ready(settings.serverAssignsSessionId(serverAssigns)));

        assertThat(smp.next().session())
                .isEqualTo(serverAssigns ? "0000ABCD" : smp.logins.get(0).session());
    }

    @Test
    void aWrongPasswordIsTriedOnceAcrossAllConnectionsAndReportedPlainly() {
        smp.onLogin = login -> {};
        SmoiClient client =
                rig.start(settings.connections(4).sessionsPerConnection(4).loginRetry(Duration.ofHours(1)));
        until(() -> smp.peers.size() == 4 && !smp.logins.isEmpty());

        smp.logins.get(0).ack("ACK:LOGIN: RETN=3, DESC=\"" + Rig.PASSWORD + " is\nwrong\"");

        assertThat(Rig.problemOf(client))
                .contains("refused the login of teller", "RETN 3", "password")
                .doesNotContain(Rig.PASSWORD, "\n");
        Rig.holdsFor(Duration.ofMillis(300), () -> smp.logins.size() == 1 && smp.peers.size() == 4);
        assertThat(client.capacity()).isZero();
    }

    @Test
    void refusedLoginsAreLoggedOnceAndHealWithoutARestart() {
        smp.onLogin = login -> login.refuse(3);
        SmoiClient client = rig.start(settings.loginRetry(Duration.ofMillis(10)));
        until(() -> smp.logins.size() >= 3);

        smp.onLogin = Request::admit;

        until(() -> client.capacity() > 0);
        assertThat(client.status().blockFirst(LONG)).isEqualTo(new SmoiStatus(1, 1, 32, null));
        assertThat(rig.warnings()).hasSize(1);
    }

    @Test
    void anSmpThatHangsUpOnEachLoginIsNotHammered() {
        smp.onLogin = login -> login.peer().close();
        rig.start(settings.connections(2).loginRetry(Duration.ofHours(1)));

        until(() -> rig.warnings().stream().anyMatch(line -> line.contains("keeps hanging up")));

        Rig.holdsFor(Duration.ofMillis(400), () -> smp.logins.size() == 2);
    }

    @Test
    void withFewerSessionsThanConfiguredItCarriesOnAndStillReplacesLostOnes() throws Exception {
        Semaphore room = new Semaphore(2);
        smp.onLogin = login -> login.refuse(room.tryAcquire() ? 0 : 9);
        SmoiClient client = rig.start(settings.sessionsPerConnection(4).loginRetry(Duration.ofHours(1)));
        assertThat(Rig.problemOf(client)).contains("fewer sessions");
        Outcome call = Outcome.ofTopUp(client);
        Request request = smp.next();

        room.release();
        request.ack("ACK:RETN=27");

        call.only();
        until(() -> client.capacity() == 64 && room.availablePermits() == 0);
        assertThat(smp.logins).hasSizeLessThanOrEqualTo(5);
    }

    @Test
    void endpointsAreTriedInOrderPastOneThatIsDownAndOneThatIsSilent() throws Exception {
        ScriptedSmp silent = rig.smp();
        silent.onLogin = login -> {};
        ScriptedSmp spare = rig.smp();

        SmoiClient client =
                rig.ready(settings.endpoints(rig.deadEndpoint(), silent.endpoint(), smp.endpoint(), spare.endpoint())
                        .connections(2)
                        .ackTimeout(SHORT.multipliedBy(2)));

        assertThat(silent.logins).hasSize(1);
        assertThat(spare.peers).isEmpty();
        smp.close();
        until(() -> spare.logins.size() >= 2 && client.capacity() == 64);
    }

    @Test
    void anSmpThatIsAwayIsNamedInTheErrorAndLoggedOnce() throws Exception {
        String endpoint = rig.deadEndpoint();
        SmoiClient client = rig.start(settings.endpoints(endpoint).connections(3));
        Rig.problemOf(client);

        Outcome call = new Outcome(client.send(Rig.topUp(client, "waits"), System.nanoTime() + SHORT.toNanos(), null));

        assertThat(call.notSent(NotSentException.Reason.TOO_LATE))
                .hasMessageContaining("Cannot connect to " + endpoint);
        assertThat(rig.warnings()).hasSize(1);
    }
}
