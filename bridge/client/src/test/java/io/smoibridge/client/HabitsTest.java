package io.smoibridge.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Habit;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An SMP with one odd habit is either served as it is, or the log names the setting that it needs. */
class HabitsTest {
    private static final Map<String, Object> TOP_UP = Map.of("MSISDN", Simulator.msisdn(1), "INCRMENT", 5);

    @RegisterExtension
    final Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource({
        "WRONG_CHECKSUM, set verify-checksum to false",
        "GBK_TEXT, 'set charset, probably to GBK'",
        "VERSION_101, set version to 1.01",
        "ASSIGNS_SESSION_IDS, set server-assigns-session-id to true",
        "ONE_CONNECTION, lower connections",
        "THREE_SESSIONS, lower connections or sessions-per-connection",
        "OWN_LOGIN, the login in the catalogue"
    })
    void theLogNamesTheSetting(Habit habit, String advice) {
        rig.start(Rig.settings(simulator(habit)).connections(2).sessionsPerConnection(4));

        awaitWarning(advice);
    }

    @Test
    void loginsThatEndOlderSessionsAreNamed() {
        SmoiClient client = rig.start(
                Rig.settings(simulator(Habit.LAST_LOGIN_WINS)).connections(2).sessionsPerConnection(2));

        Rig.until(() -> {
            client.execute("MODI PPS BALANCE", TOP_UP).block(Rig.LONG);
            return rig.warnings()
                    .toString()
                    .contains("If a new login ends the account's older session, set connections");
        });
    }

    @Test
    void anSmpThatMarksEveryAckTxbegIsUnderstood() {
        assertThat(topUp(rig.ready(Rig.settings(simulator(Habit.ACKS_TXBEG))))).isZero();
    }

    @Test
    void whereOnlyACommandsAckIsMarkedTxbegTheLogSaysWhatCame() {
        ScriptedSmp smp = rig.smp();
        smp.onCommand = request -> request.peer()
                .write(ScriptedSmp.frame(request.session(), "DLGCON", request.transaction(), "TXBEG", ScriptedSmp.OK));
        SmoiClient client = rig.ready(Rig.settings(smp.endpoint()).ackTimeout(Rig.SHORT));

        assertThatThrownBy(() -> topUp(client)).isInstanceOf(UnansweredException.class);

        awaitWarning("it is marked TXBEG");
    }

    @Test
    void aLoginThatIsRefusedUnderNoTransactionIsNotCalledUnanswered() {
        ScriptedSmp smp = rig.smp();
        smp.onLogin = login -> login.peer()
                .write(ScriptedSmp.frame(
                        "00000000", "DLGCON", "00000000", "TXEND", "ACK:RETN=10, DESC=\"Wrong version\""));
        SmoiSettings settings =
                Rig.settings(smp.endpoint()).ackTimeout(Rig.SHORT).build();

        assertThat(SmoiProbe.run(settings, settings.endpoints().get(0)).get(1).detail())
                .contains("RETN 10, Wrong version");
    }

    @Test
    void aSitesOwnLoginAndSpellingComeFromTheCatalogue(@TempDir Path folder) throws IOException {
        Path site = Files.writeString(folder.resolve("site.yaml"), """
            login: {service: PPC, params: {USER: NAME, PSWD: PWD}}
            commands:
              MODI PPS BALANCE: {sent-as: {name: MOD PPS BAL, params: {INCRMENT: AMOUNT}}}
            """);
        Simulator smp = simulator(Habit.OWN_LOGIN, Habit.OWN_SPELLING);
        SmoiClient client = rig.ready(Rig.settings(smp)
                .catalogue(Catalogue.confirmed().with(site.toString()))
                .wireTrace(true));

        assertThat(topUp(client)).isZero();
        client.close();
        assertThat(smp.stats().logouts()).isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noWriteGoesToASessionThatTheSmpHasForgottenForBeingIdle(boolean hasRead) {
        Simulator smp = rig.simulator(SimulatorSettings.builder().sessionIdleTimeout(Duration.ofSeconds(2)));
        SmoiClient client = rig.ready(Rig.settings(smp).sessionsPerConnection(4).sessionIdle(Duration.ofSeconds(20)));
        CommandSpec query = Catalogue.confirmed().find("DISP PPS ACNTINFO");
        Call read = client.prepare(query, query.bind(Map.of("MSISDN", Value.text(Simulator.msisdn(1)))), null);
        client.checkQuietSessionsWith(() -> hasRead ? read : null);
        Rig.until(() -> smp.stats().sessions() == 0);

        assertThat(IntStream.range(0, 12).map(each -> topUp(client))).containsOnly(0);
        if (hasRead) {
            awaitWarning("set session-idle below its limit");
        }
    }

    @Test
    void connectionsThatOnlyWaitForLateAcksMakeWayForNewOnes() {
        Simulator smp = simulator(Habit.ONE_CONNECTION);
        SmoiClient client = rig.ready(Rig.settings(smp).ackTimeout(Rig.SHORT));
        smp.faults().next(1, Fault.lateAck(Duration.ofSeconds(10)));
        List<List<Message>> late = new CopyOnWriteArrayList<>();
        assertThatThrownBy(
                        () -> client.send(Rig.topUp(client, "lost"), System.nanoTime() + Rig.LONG.toNanos(), late::add)
                                .blockLast())
                .isInstanceOf(UnansweredException.class);

        assertThat(topUp(client)).isZero();
        assertThat(late)
                .as("the ACK that the old connection would have waited for")
                .isEmpty();
    }

    private Simulator simulator(Habit... habits) {
        Simulator smp = rig.simulator(SimulatorSettings.builder());
        smp.faults().adopt(habits);
        return smp;
    }

    private static int topUp(SmoiClient client) {
        return client.execute("MODI PPS BALANCE", TOP_UP).block(Rig.LONG).get(0).retn();
    }

    private void awaitWarning(String text) {
        Rig.until(() -> rig.warnings().toString().contains(text));
    }
}
