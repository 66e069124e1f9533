package io.smoibridge.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.frame.Version;
import io.smoibridge.simulator.Dialect;
import io.smoibridge.simulator.Habit;
import io.smoibridge.simulator.JournalEntry;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LearningProbeTest {
    private static final String MSISDN = Simulator.msisdn(7);

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<SmoiProbe.Finding> findings = new ArrayList<>();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        LOCKS_ACCOUNT                               | 1.00 UTF-8 2x4x32
        ONE_TRANSACTION ONE_CONNECTION              | 1.00 UTF-8 1x4x1
        IGNORES_OVERLAP THREE_SESSIONS              | 1.00 UTF-8 2x1x1
        FOUR_TRANSACTIONS LAST_LOGIN_WINS           | 1.00 UTF-8 1x1x4
        VERSION_101 LOCKS_ACCOUNT TWO_CONNECTIONS   | 1.01 UTF-8 2x4x32
        WRONG_CHECKSUM GBK_TEXT NO_ECHO             | 1.00 GBK 2x4x32 unverified
        BARE_VALUES ASSIGNS_SESSION_IDS ACKS_TXBEG  | 1.00 UTF-8 2x4x32 bare assigned
        """)
    void itLearnsEachHabitChangesNothingAndLeavesNoSession(String habits, String expected) {
        Simulator smp = rig.simulator(SimulatorSettings.builder());
        smp.faults().adopt(Stream.of(habits.split(" ", -1)).map(Habit::valueOf).toArray(Habit[]::new));

        SmoiSettings learnt = learn(Rig.settings(smp)).orElseThrow();

        assertThat(summary(learnt)).isEqualTo(expected);
        assertThat(smp.journal().entries()).extracting(JournalEntry::command).containsOnly("DISP PPS ACNTINFO");
        assertThat(smp.stats().refusedLogins()).isLessThanOrEqualTo(1);
        assertThat(smp.stats().sessions()).isZero();
    }

    @Test
    void aVersion101SmpIsAskedForChineseToShowItsCharset() {
        Simulator smp = rig.simulator(SimulatorSettings.builder().dialect(Dialect.HUAWEI_101_GBK));

        SmoiSettings learnt = learn(Rig.settings(smp)).orElseThrow();

        assertThat(summary(learnt)).isEqualTo("1.01 GBK 2x4x32");
        assertThat(learnt.language()).isEqualTo("English");
    }

    @ParameterizedTest
    @EnumSource(names = {"LOCKS_ACCOUNT", "VERSION_101", "WRONG_CHECKSUM"})
    void aWrongPasswordIsTriedOnceWhateverElseIsWrong(Habit habit) {
        Simulator smp = rig.simulator(SimulatorSettings.builder());
        smp.faults().adopt(habit);

        assertThat(learn(Rig.settings(smp).password("wr0ng"))).isEmpty();

        assertThat(smp.stats().refusedLogins()).isOne();
        assertThat(findings).singleElement().asString().contains("RETN 20", "Check user, password");
    }

    @Test
    void anSmpThatRefusesAVersionInThatVeryVersionGetsOneLoginInTheOther() {
        ScriptedSmp smp = rig.smp();
        smp.onLogin = login -> answerInKind(login, login.header().startsWith("1.00") ? 10 : 0);
        smp.onCommand =
                read -> answerInKind(read, read.header().startsWith("1.00") ? 10 : smp.logins.isEmpty() ? 27 : 0);
        smp.echoes = true;

        assertThat(learn(Rig.settings(smp.endpoint())).orElseThrow().version()).isEqualTo(Version.V1_01);
        assertThat(smp.logins)
                .filteredOn(login -> login.header().startsWith("1.00"))
                .hasSize(1);
    }

    @Test
    void aReadThatIsRefusedEndsItWithTheSmpsOwnWords() {
        Simulator smp = rig.simulator(SimulatorSettings.builder().subscribers(1));

        assertThat(learn(Rig.settings(smp))).isEmpty();

        assertThat(findings).last().asString().contains("RETN 1001", "Check that the subscriber exists");
    }

    private static void answerInKind(ScriptedSmp.Request request, int retn) {
        String body = request.header() + request.session() + "DLGCON0000" + request.transaction()
                + "TXEND 0000ACK:X:RETN=%05d".formatted(retn);
        request.peer().write(ScriptedSmp.framed(body));
    }

    private Optional<SmoiSettings> learn(SmoiSettingsBuilder given) {
        SmoiSettings settings = given.build();
        return SmoiProbe.learn(settings, settings.endpoints().get(0), MSISDN, findings::add);
    }

    private static String summary(SmoiSettings learnt) {
        return learnt.version().text() + " " + learnt.charset() + " " + learnt.connections() + "x"
                + learnt.sessionsPerConnection() + "x"
                + learnt.transactionsPerSession() + (learnt.verifyChecksum() ? "" : " unverified")
                + (learnt.quoteStrings() ? "" : " bare")
                + (learnt.serverAssignsSessionId() ? " assigned" : "");
    }
}
