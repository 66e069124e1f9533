package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Folders;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.Inbox;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kafka loses the end of a partition, as after an unclean election. The broker's files are really cut. */
class CutLogTest {

    private static final int LOST = 20;

    @TempDir
    static Path folder;

    private static EmbeddedBroker broker;

    @AutoClose
    private final Rig rig = new Rig(broker, SimulatorSettings.builder().build());

    @BeforeAll
    static void startBroker() {
        broker = EmbeddedBroker.in(folder).start();
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @BeforeEach
    void useOnePartition() {
        // After a loss, writes are refused for as long as clocks may differ.
        rig.settings().set("topics.partitions", 1).set("clock-skew", "0s");
    }

    @Test
    void aLedgerThatLostItsLastWritesSendsNothingAgainAndGoesOnOnlyWhenTheOperatorAcceptsTheLoss() throws IOException {
        LocalBridge first = rig.launchBridge("a").awaitReady();
        rig.ask(Requests.topUp("kept", ALICE, 1));
        first.close();
        long kept = Files.size(segment(rig.names().ledger()));
        first = rig.launchBridge("a").awaitReady();
        pay("lost");
        rig.replies().await(1 + LOST);
        first.close();
        cut(rig.names().ledger(), kept);

        LocalBridge cold = rig.launchBridge("cold");
        Waits.until(
                "the bridge to notice",
                () -> cold.bridge().whyNotReady().toString().contains("lacks page"));
        Matcher loss = Pattern.compile("ledger.accept-loss: (\\S+@\\d+)")
                .matcher(cold.bridge().whyNotReady().toString());
        assertThat(loss.find()).isTrue();
        cold.close();

        rig.settings().set("ledger.accept-loss", loss.group(1));
        rig.launchBridge("cold").awaitReady();
        assertThat(rig.ask(Requests.topUp("kept", ALICE, 1)).getReplayed()).isTrue();
        assertThat(rig.ask(Requests.topUp("new", ALICE, 1)).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertAllSucceeded(rig, LOST + 3);
    }

    @Test
    void anInstanceThatReturnsWithItsCacheFromBeforeARestorePaysNoLaterWriteTwice() throws IOException {
        rig.launchBridge("away").awaitReady().close();
        Path snapshot = rig.workspace().resolve("snapshot");
        broker.stop();
        copy(folder, snapshot);
        broker.start();
        try (LocalBridge away = rig.launchBridge("away").awaitReady()) {
            IntStream.range(0, LOST).forEach(i -> rig.ask(Requests.topUp("undone" + i, ALICE, 1)));
        }
        broker.stop();
        Folders.delete(folder);
        copy(snapshot, folder);
        broker.start();
        Inbox<Reply> replies = rig.read(rig.names().replies(), Wire.REPLY::read);
        try (LocalBridge other = rig.launchBridge("other").awaitReady();
                Caller caller =
                        new Caller(broker.bootstrapServers(), rig.names().requests())) {
            for (int i = 0; i < 2 * LOST; i++) {
                caller.send(Requests.topUp("later" + i, Simulator.msisdn(i), 1));
                replies.await(i + 1);
            }
        }

        rig.launchBridge("away");
        pay("later");

        assertThat(replies.await(3 * LOST).stream().skip(2 * LOST)).allMatch(Reply::getReplayed);
        assertThat(rig.smp().journal().changes()).isEqualTo(3 * LOST);
    }

    private static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file)));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void recordsThatTakeTheOffsetsOfLostRequestsAreServed(boolean whileRunning) throws IOException {
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        rig.ask(Requests.topUp("kept", ALICE, 1));
        long kept = Files.size(segment(rig.names().requests()));
        pay("lost");
        rig.replies().await(1 + LOST);
        if (!whileRunning) {
            bridge.close();
        }
        cut(rig.names().requests(), kept);

        pay("new");
        LocalBridge serving = whileRunning ? bridge : rig.launchBridge("a");

        assertThat(rig.replies().await(1 + 2 * LOST))
                .extracting(Reply::getRequestId)
                .doesNotHaveDuplicates();
        assertThat(serving.metrics().sum("smoi_lost_requests_total")).isEqualTo(LOST);
    }

    private void pay(String prefix) {
        try (Caller caller = new Caller(broker.bootstrapServers(), rig.names().requests())) {
            IntStream.range(0, LOST).forEach(i -> caller.post(Requests.topUp(prefix + i, Simulator.msisdn(i), 1)));
            caller.flush();
        }
    }

    private static Path segment(String topic) {
        return folder.resolve(topic + "-0").resolve("00000000000000000000.log");
    }

    /** Without its indexes, snapshots and checkpoints, the broker recovers the partition from what is left. */
    private static void cut(String topic, long bytes) throws IOException {
        broker.stop();
        try (FileChannel log = FileChannel.open(segment(topic), StandardOpenOption.WRITE);
                Stream<Path> files = Files.list(segment(topic).getParent())) {
            log.truncate(bytes);
            for (Path file : files.filter(each -> each.toString().matches(".*(index|snapshot)"))
                    .toList()) {
                Files.delete(file);
            }
        }
        Files.deleteIfExists(folder.resolve(".kafka_cleanshutdown"));
        Files.deleteIfExists(folder.resolve("recovery-point-offset-checkpoint"));
        broker.start();
    }
}
