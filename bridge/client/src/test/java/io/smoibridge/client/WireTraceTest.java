package io.smoibridge.client;

import static io.smoibridge.client.Rig.LONG;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.simulator.Habit;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.simulator.playback.Playback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireTraceTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> lines = new CopyOnWriteArrayList<>();

    @Test
    void theTraceShowsBothDirectionsOnSingleLinesWithoutSecrets() {
        ScriptedSmp smp = rig.smp();
        smp.onLogin = login -> login.ack("ACK:LOGIN: RETN=0, DESC=\"" + Rig.PASSWORD + " is right\"");
        smp.onCommand = request -> request.ack("ACK:CHGTRIG CHRG ACNT: RETN=0, DESC=\"a\nb\", CARDPIN=" + Rig.PIN);
        SmoiClient client = rig.ready(Rig.settings(smp.endpoint()).wireTrace(true));

        client.execute("CHGTRIG CHRG ACNT", Map.of("MSISDN", "139", "CHRGTYPE", 3, "CARDPIN", Rig.PIN))
                .block(LONG);

        assertThat(rig.log())
                .anyMatch(line -> line.contains(" > ") && line.contains("LOGIN:USER=teller,PSWD=***"))
                .anyMatch(line -> line.contains(" > ") && line.contains("CARDPIN=***"))
                .anyMatch(line -> line.contains(" < ") && line.contains("DESC=\"a\\x0Ab\", CARDPIN=***"))
                .noneMatch(line -> line.contains(Rig.PIN) || line.contains(Rig.PASSWORD));
    }

    @Test
    void aPasswordIsMaskedInTheEscapedFormInWhichItWasSent() {
        ScriptedSmp smp = rig.smp();
        smp.onLogin = login -> login.ack("ACK:LOGIN: RETN=0, DESC=\"Zq9\\\"x7kk is right\"");

        rig.ready(Rig.settings(smp.endpoint()).password("Zq9\"x7kk").traceTo(lines::add));

        assertThat(lines).anyMatch(line -> line.contains("*** is right")).noneMatch(line -> line.contains("x7kk"));
    }

    @Test
    void aNameThatTheCatalogueLacksIsMaskedWithItsEchoAndSoAreNumbers() {
        ScriptedSmp smp = rig.smp();
        smp.onCommand =
                request -> request.ack("ACK:USE CARD: RETN=1025, DESC=\"No card SESAME-77 for 8613912345678\", PIN=77");
        SmoiClient client = rig.ready(Rig.settings(smp.endpoint()).traceTo(lines::add));
        CommandSpec spec = CommandSpec.uncatalogued("USE CARD");

        client.send(client.prepare(
                        spec,
                        spec.bind(Map.of("MSISDN", Value.text("8613912345678"), "PIN", Value.text("SESAME-77"))),
                        null))
                .blockLast();

        assertThat(String.join("\n", lines))
                .contains("MSISDN=9000000000001", "No card *** for 9000000000001\", PIN=***")
                .doesNotContain("SESAME", "12345678");
    }

    @Test
    void aCorruptFrameIsTracedWithItsBytes() {
        ScriptedSmp smp = rig.smp();
        smp.onLogin = login -> login.peer().write("`SC`00ZZ\u00b4 PSWD=" + Rig.PASSWORD);

        rig.start(Rig.settings(smp.endpoint()).traceTo(lines::add));

        Rig.until(() -> lines.toString().contains("closed: corrupt frame"));
        assertThat(lines).anyMatch(line -> line.endsWith("c1 < `SC`00ZZ\\xB4 PSWD=***"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GBK_TEXT VERSION_101 ONE_TRANSACTION ONE_CONNECTION",
                "WRONG_CHECKSUM ASSIGNS_SESSION_IDS LAST_LOGIN_WINS BARE_VALUES"
            })
    void aProbeLearnsFromItsOwnTraceWhatItLearntFromTheSmp(String habits, @TempDir Path folder) throws IOException {
        Simulator smp = rig.simulator(SimulatorSettings.builder());
        smp.faults().adopt(Stream.of(habits.split(" ", -1)).map(Habit::valueOf).toArray(Habit[]::new));
        List<String> live = learn(Rig.settings(smp).traceTo(lines::add));
        List<String> mismatches = new CopyOnWriteArrayList<>();
        Playback playback =
                rig.own(Playback.start(Files.write(folder.resolve("trace"), lines), "127.0.0.1", 0, mismatches::add));

        assertThat(learn(Rig.settings("127.0.0.1:" + playback.port()))).isEqualTo(live);
        assertThat(mismatches).isEmpty();
        assertThat(lines).noneMatch(line -> line.contains(Simulator.msisdn(1)) || line.contains(Rig.PASSWORD));
    }

    /** Without the findings that hold times, or the operating system's words for a connection that was closed. */
    private static List<String> learn(SmoiSettingsBuilder given) {
        SmoiSettings settings = given.build();
        List<String> found = new ArrayList<>();
        Optional<SmoiSettings> learnt = SmoiProbe.learn(
                settings,
                settings.endpoints().get(0),
                Simulator.msisdn(1),
                finding -> found.add(finding.subject() + ": " + finding.detail().split(":", -1)[0]));
        assertThat(learnt).isPresent();
        return found.stream().filter(line -> !line.startsWith("answers")).toList();
    }
}
