package io.smoibridge.harness.promises;

import static io.smoibridge.harness.promises.Steps.assertAllSucceeded;
import static io.smoibridge.harness.promises.Steps.awaitHeldAcks;
import static io.smoibridge.harness.promises.Steps.postTopUps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.fixture.LocalBridge;
import io.smoibridge.harness.fixture.Rig;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.simulator.Simulator;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostFaultsTest {
    private static final String CACHE = "ledger-cache-v1";

    @AutoClose
    private final Rig rig = new Rig();

    /** Filling a disk takes root. Without its folder, the cache fails in the same place: when it next writes a file. */
    @Test
    void aDiskThatTakesNoMoreStopsTheBridgeWithoutADoubt() throws IOException {
        rig.settings().set("drain-timeout", "60s");
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        rig.smp().faults().holdAcks(command -> "held".equals(command.comment()));
        rig.caller().send(Requests.topUp("held", Simulator.msisdn(9_999), 5));
        awaitHeldAcks(rig, 1);
        Path cache = bridge.stateDir().resolve(CACHE);
        Path away = Files.move(cache, cache.resolveSibling("away"));

        int sent = 1;
        while (!isStopping(bridge)) {
            postLongIds(sent, 2_000);
            sent += 2_000;
            int mostlyAnswered = sent - 2_000;
            Waits.until(
                    "the bridge to catch up or to stop",
                    () -> isStopping(bridge) || bridge.metrics().sum("smoi_requests_total") >= mostlyAnswered - 1);
        }
        rig.smp().faults().releaseAcks();

        assertThatThrownBy(bridge.bridge().stopped()::join)
                .hasMessageContaining("Cannot write to the state-dir " + bridge.stateDir());
        Files.move(away, cache);
        rig.launchBridge("a");
        assertAllSucceeded(rig, sent);
    }

    /** The file begins with a checkpoint, which a restore reads. A quarter in are outcomes, which only a look-up reads. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.25})
    void aDamagedCacheIsRebuiltWithoutAnExitAndNoRetryRunsAgain(double position) throws IOException {
        LocalBridge first = rig.launchBridge("a").awaitReady();
        postTopUps(rig, "pay", 2_000, 200);
        rig.replies().await(2_000);
        first.close();
        File table = first.stateDir().resolve(CACHE).toFile().listFiles((folder, name) -> name.endsWith(".sst"))[0];
        try (RandomAccessFile out = new RandomAccessFile(table, "rw")) {
            out.seek((long) (out.length() * position));
            out.write(new byte[200]);
        }

        BridgeProcess process = rig.launchProcess("a");
        postTopUps(rig, "pay", 2_000, 200);

        assertAllSucceeded(rig, 4_000);
        assertThat(rig.smp().journal()).hasSize(2_000);
        Waits.until(
                "the metrics to show the new start",
                () -> process.metrics().orElseThrow().sum("smoi_partitions") == Rig.PARTITIONS);
        assertThat(process.stop()).isZero();
        assertThat(process.log())
                .containsOnlyOnce("damaged and will be rebuilt")
                .doesNotContain("ERROR");
    }

    private static boolean isStopping(LocalBridge bridge) {
        return bridge.bridge().whyNotReady().equals(List.of("stopping"));
    }

    /** Long ids fill the cache's memory sooner. */
    private void postLongIds(int first, int count) {
        for (int i = first; i < first + count; i++) {
            rig.caller().post(Requests.topUp("%0120d".formatted(i), Simulator.msisdn(i % 1_000), 1));
        }
        rig.caller().flush();
    }
}
