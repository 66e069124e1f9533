package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.MountedFile;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RunTest {
    private static final Pattern METRIC = Pattern.compile("\\b(smoi|jvm|process)_[a-z_]+");

    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void anSmpOutageCostsReadinessButNotLivenessAndShowsInTheMetricsThatDeployNames() throws IOException {
        BridgeProcess bridge = rig.startProcess();

        rig.smp().faults().stopListening();
        awaitUnready(bridge, "SMP");
        Source waiting = rig.caller().send(Requests.topUp("waits", Simulator.msisdn(1), 5));
        await().atMost(Waits.PATIENCE)
                .until(() -> bridge.metrics().orElseThrow().sum("smoi_buffered_records") == 1);
        assertThat(bridge.get("/health/live")).map(HttpResponse::statusCode).contains(200);
        assertThat(bridge.metrics().orElseThrow().text())
                .contains("smoi_smp_sessions 0.0", "smoi_ready 0.0", "smoi_live 1.0");

        rig.smp().faults().listen();
        assertThat(rig.replyTo(waiting).getStatus()).isEqualTo(Status.SUCCEEDED);
        String scrape = bridge.awaitReady().metrics().orElseThrow().text();
        for (String file : List.of("deploy/grafana/smoi-bridge.json", "deploy/prometheus/alerts.yml")) {
            assertThat(metricsIn(read(file))).isNotEmpty().allSatisfy(name -> assertThat(scrape)
                    .containsPattern("\n" + name + "[{ ]"));
        }
        List<String> documented = metricsIn(read("docs/metrics.md"));
        assertThat(metricsIn(scrape)).containsAll(documented);
        assertThat(metricsIn(scrape))
                .filteredOn(name -> name.startsWith("smoi_"))
                .allMatch(name -> documented.stream().anyMatch(name::startsWith));
    }

    @Test
    void sigtermWaitsForTheAckAndExitsWithZero() {
        BridgeProcess bridge = rig.startProcess();
        rig.smp().faults().holdAcks();
        Source inFlight = rig.caller().send(Requests.topUp("in-flight", Simulator.msisdn(1), 5));
        await().atMost(Waits.PATIENCE).until(() -> rig.smp().faults().heldAcks() == 1);

        bridge.terminate();
        awaitUnready(bridge, "Stopping");
        rig.smp().faults().releaseAcks();

        assertThat(bridge.awaitExit()).isZero();
        assertThat(rig.replyTo(inFlight).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(bridge.log()).contains(bridge.adminUrl().toString()).doesNotContain("ERROR", "WARN");
    }

    @Test
    void whileKafkaIsAwayItIsLiveButNotReadyAndStillStops() {
        rig.settings().set("kafka.bootstrap.servers", Ports.LOOPBACK + ":" + Ports.free());
        BridgeProcess bridge = rig.launchProcess("waiting");

        awaitUnready(bridge, "waiting for Kafka");

        assertThat(bridge.get("/health/live")).map(HttpResponse::statusCode).contains(200);
        assertThat(bridge.stop()).isZero();
    }

    @Test
    void aRefusalToStartIsAPlainMessage() {
        rig.createTopic(rig.names().ledger(), Rig.PARTITIONS, Map.of("retention.bytes", "1000"));
        BridgeProcess bridge = rig.launchProcess("refused");

        assertThat(bridge.awaitExit()).isOne();
        assertThat(bridge.log()).containsPattern("ERROR .*retention.bytes").doesNotContain("Exception");
    }

    @Test
    void aTemporaryFolderThatCannotHoldTheCompressionLibrariesStopsTheStart() throws IOException {
        Path notAFolder = Files.createFile(rig.workspace().resolve("file"));
        String option = "-Djava.io.tmpdir=" + notAFolder;

        BridgeProcess bridge = rig.launchProcess("refused", BridgeProcess.LIGHT_JVM + " " + option);
        ProcessBuilder check = Home.launcher("smoi-bridge", "check");
        check.environment().put("JAVA_OPTS", option);

        assertThat(Tools.of(rig).run(check, "").expect(1).out()).containsPattern("FAIL +compression .*zstd");
        assertThat(bridge.awaitExit()).isOne();
        assertThat(bridge.log()).containsPattern("ERROR .*zstd.*java.io.tmpdir, " + notAFolder);
    }

    private static void awaitUnready(BridgeProcess bridge, String reason) {
        await().atMost(Waits.PATIENCE).until(() -> bridge.get("/health/ready")
                .filter(answer -> answer.statusCode() == 503 && answer.body().contains(reason))
                .isPresent());
    }

    private static String read(String file) throws IOException {
        return Files.readString(Home.folder().resolve(file));
    }

    private static List<String> metricsIn(String text) {
        return METRIC.matcher(text).results().map(MatchResult::group).distinct().toList();
    }

    @Test
    void aPauseANewPasswordAndNewRulesNeedNoRestart() throws IOException {
        MountedFile password = new MountedFile(rig.workspace().resolve("secret").resolve("password"), "demo");
        BridgeSettings settings = rig.settings().set("smp.password", password.placeholder());
        BridgeProcess bridge = rig.startProcess();
        Request paid = Requests.topUp("paid", Simulator.msisdn(1), 5);
        rig.smp().faults().holdAcks();
        Source inFlight = rig.caller().send(paid);
        await().atMost(Waits.PATIENCE).until(() -> rig.smp().faults().heldAcks() == 1);

        if (ignoresHangUps(bridge)) {
            bridge.reconfigure(settings);
        }
        bridge.hangUp();
        awaitLog(bridge, "Taken up: no change");
        bridge.reconfigure(settings.set("paused", true).set("smp.heartbeat", "1m"));
        bridge.hangUp();
        awaitMetric(bridge, "smoi_paused", 1);
        Source forbidden = rig.caller().send(Requests.topUp("forbidden", Simulator.msisdn(2), 5));
        Source waiting = rig.caller().send(Requests.query("waits", Simulator.msisdn(3)));
        awaitMetric(bridge, "smoi_buffered_records", 3);
        bridge.reconfigure(settings.route("allow", List.of("DISP *")));
        bridge.hangUp();
        Waits.until("the new rules", () -> bridge.metrics().orElseThrow().sum("smoi_buffered_records") < 3);
        rig.smp().faults().releaseAcks();
        assertThat(rig.replyTo(forbidden).getError().getCode()).isEqualTo("NOT_ALLOWED");
        assertThat(rig.replyTo(inFlight).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(rig.ask(paid).getReplayed()).isTrue();

        rig.smp().setPassword("demo", "n3w-pass");
        rig.smp().faults().closeLinks();
        awaitLog(bridge, "refused the login");
        assertThat(bridge.isReady()).isTrue();
        password.write("n3w-pass");
        awaitMetric(bridge, "smoi_smp_sessions", 8);
        Files.writeString(bridge.configFile(), "paused: false\n");
        bridge.hangUp();
        awaitMetric(bridge, "smoi_config_reload_failed", 1);
        assertThat(rig.smp().journal().size()).isOne();

        bridge.reconfigure(settings.set("paused", false));
        bridge.hangUp();
        assertThat(rig.replyTo(waiting).getStatus()).isEqualTo(Status.SUCCEEDED);
        awaitMetric(bridge, "smoi_config_reload_failed", 0);
        assertThat(bridge.log())
                .contains("need a restart: smp.heartbeat", "smp.user: is required")
                .doesNotContain("n3w-pass");
        assertThat(rig.doubts().all()).isEmpty();
    }

    /** It inherits that from nohup, and a JVM cannot undo it. Only a written file then causes a reload. */
    private static boolean ignoresHangUps(BridgeProcess bridge) throws IOException {
        Path status = Path.of("/proc/" + bridge.pid() + "/status");
        return Files.exists(status)
                && Files.readAllLines(status).stream().anyMatch(line -> line.matches("SigIgn:.*[13579bdf]"));
    }

    private static void awaitMetric(BridgeProcess bridge, String name, double value) {
        Waits.until(
                name + " to be " + value, () -> bridge.metrics().orElseThrow().sum(name) == value);
    }

    private static void awaitLog(BridgeProcess bridge, String text) {
        Waits.until("the log to say " + text, () -> bridge.log().contains(text));
    }
}
