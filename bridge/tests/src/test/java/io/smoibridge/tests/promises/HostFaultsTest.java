package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.awaitHeldAcks;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.host.Folders;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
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
    private static final String CACHE = "ledger-cache-v3";

    @AutoClose
    private final Rig rig = new Rig();

    /** Filling a disk takes root. With a file in its folder's place, the cache fails in the same way when it first writes. */
    @Test
    void aDiskThatTakesNoMoreStopsTheBridgeWithoutADoubt() throws IOException {
        rig.settings().set("drain-timeout", "60s");
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        rig.smp().faults().holdAcks(command -> "held".equals(command.comment()));
        rig.caller().send(Requests.topUp("held", Simulator.msisdn(9_999), 5));
        awaitHeldAcks(rig, 1);
        Folders.delete(bridge.stateDir().resolve(CACHE));
        Path cache = Files.createFile(bridge.stateDir().resolve(CACHE));
        postTopUps(rig, "pay", 1_000, 200);
        Waits.until("the bridge to stop", () -> bridge.bridge().whyNotReady().equals(List.of("stopping")));
        rig.smp().faults().releaseAcks();

        assertThatThrownBy(bridge.bridge().stopped()::join)
                .hasMessageContaining("Cannot write to the state-dir " + bridge.stateDir());
        Files.delete(cache);
        rig.launchBridge("a");
        assertAllSucceeded(rig, 1_001);
    }

    /** A start reads the ids, and only a look-up reads the outcomes. */
    @ParameterizedTest
    @ValueSource(strings = {"ids", "outcomes"})
    void aDamagedCacheIsRebuiltWithoutAnExitAndNoRetryRunsAgain(String kind) throws IOException {
        LocalBridge first = rig.launchBridge("a").awaitReady();
        postTopUps(rig, "pay", 2_000, 200);
        rig.replies().await(2_000);
        first.close();
        File partition = first.stateDir().resolve(CACHE).toFile().listFiles(File::isDirectory)[0];
        try (RandomAccessFile out = new RandomAccessFile(new File(partition, "000000000." + kind), "rw")) {
            out.seek(out.length() / 4);
            out.write(new byte[200]);
        }

        BridgeProcess process = rig.launchProcess("a");
        postTopUps(rig, "pay", 2_000, 200);

        assertAllSucceeded(rig, 4_000);
        assertThat(rig.smp().journal().changes()).isEqualTo(2_000);

        assertThat(process.stop()).isZero();
        assertThat(process.log())
                .containsOnlyOnce("damaged and will be rebuilt")
                .doesNotContain("ERROR");
    }
}
