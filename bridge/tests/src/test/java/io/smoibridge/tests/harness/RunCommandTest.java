package io.smoibridge.tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.cli.Main;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rig stands in for a user's own Kafka, bridge and SMP. */
class RunCommandTest {
    @AutoClose
    private static final Rig RIG = new Rig();

    @TempDir
    Path folder;

    private final StringWriter said = new StringWriter();

    @BeforeAll
    static void startBridge() {
        RIG.startBridge();
    }

    @Test
    void onlyReadsGoToAUsersBridgeByDefault() throws IOException {
        long changes = RIG.smp().journal().changes();
        Path json = folder.resolve("results.json");

        assertThat(runOnRig("--format", "json", "--json", json.toString()))
                .as("%s", said)
                .isZero();

        JsonNode results = new ObjectMapper().readTree(json.toFile());
        assertThat(results.at("/requests/succeeded").asInt()).isEqualTo(20);
        assertThat(RIG.smp().journal().changes()).isEqualTo(changes);
    }

    @Test
    void writesNeedConsentAndAListOfAccounts() throws IOException {
        String numbers = Files.writeString(folder.resolve("numbers.csv"), Simulator.msisdn(7))
                .toString();

        assertThat(runOnRig("--mix", "top-up", "--numbers", numbers)).isEqualTo(2);
        assertThat(runOnRig("--mix", "top-up", "--allow-writes")).isEqualTo(2);
        assertThat(runOnRig("--mix", "top-up", "--numbers", numbers, "--allow-writes"))
                .isZero();

        assertThat(RIG.smp().subscriber(Simulator.msisdn(7)).orElseThrow().balance())
                .isEqualTo(Simulator.openingBalance(7) + 20);
    }

    @Test
    void refusalsOfTheSmpFailTheRunAndAreExplained() throws IOException {
        Path strangers = Files.writeString(folder.resolve("strangers.csv"), "15000000000");

        assertThat(runOnRig("--numbers", strangers.toString())).isOne();
        assertThat(said.toString()).contains("20 FAILED RETN 1001", "FAILED Errors at most 0%: 100%");
    }

    @Test
    void aDryRunTellsOfATotalAmongTheNumbers() throws IOException {
        Path file = Files.writeString(folder.resolve("numbers.csv"), "Name,MSISDN\nLi,13900000001\nTotal,41700000006");

        assertThat(execute("run", "--dry-run", "--numbers", file.toString())).isZero();
        assertThat(said.toString()).contains("Line 3 of", "holds a total").doesNotContain("41700000006");
    }

    @Test
    void aBrokenLoginLineIsNotQuoted() throws IOException {
        Path config = Files.writeString(folder.resolve("client.properties"), """
                security.protocol=SASL_PLAINTEXT
                sasl.mechanism=PLAIN
                sasl.jaas.config=a.Module required password=my hunter2;
                """);

        assertThat(runOnRig("--kafka-config", config.toString())).isOne();
        assertThat(said.toString()).contains("sasl.jaas.config needs").doesNotContain("hunter2");
    }

    @Test
    void anOptionOfTheEmbeddedStackIsNotIgnoredInSilence() {
        assertThat(runOnRig("--connections", "4")).isEqualTo(2);
        assertThat(said.toString()).contains("--connections is for the embedded stack");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --rate 0                      | --rate must be from 1
            --rate 5 --flat-out           | only one of
            --ramp 5-10                   | such as 100..5000
            --duration 30                 | and a unit
            --rate 1000000 --duration 24h | at most 2,000,000,000 requests
            --mix topup=1                 | query, top-up, validity
            --skew NaN                    | --skew must be
            --fault drop-all              | there is no fault drop-all
            --allow-writes                | needs --kafka
            --html no/such/folder.html    | Cannot write
            --numbers a.csv --json a.csv  | named by two options
            """)
    void aMistakeIsNamedBeforeAnythingStarts(String arguments, String complaint) {
        assertThat(execute(("run --dry-run " + arguments).split(" "))).isEqualTo(2);
        assertThat(said.toString()).contains(complaint);
    }

    @Test
    void everyCommandHasHelpAndAVersion() {
        for (String name : Main.commandLine().getSubcommands().keySet()) {
            said.getBuffer().setLength(0);

            assertThat(execute(name, "--version")).isZero();
            assertThat(execute(name, "--help")).isZero();
            assertThat(said.toString()).startsWith("smoi-loadtest ").contains("Usage: smoi-loadtest " + name);
        }
    }

    private int runOnRig(String... more) {
        String common = "run --rate 20 --warm-up 0 --duration 1s --reply-timeout 2m --kafka "
                + RIG.broker().bootstrapServers() + " --requests " + RIG.names().requests() + " --replies "
                + RIG.names().replies();
        return execute(
                Stream.concat(Stream.of(common.split(" ")), Stream.of(more)).toArray(String[]::new));
    }

    private int execute(String... arguments) {
        PrintWriter both = new PrintWriter(said, true);
        return Main.commandLine().setOut(both).setErr(both).execute(arguments);
    }
}
