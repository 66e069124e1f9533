package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.assertEnded;
import static io.smoibridge.tests.promises.Steps.assertPromisesHold;
import static io.smoibridge.tests.promises.Steps.awaitHeldAcks;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.committed;
import static io.smoibridge.tests.promises.Steps.executions;
import static io.smoibridge.tests.promises.Steps.grow;
import static io.smoibridge.tests.promises.Steps.home;
import static io.smoibridge.tests.promises.Steps.keyAtHome;
import static io.smoibridge.tests.promises.Steps.record;
import static io.smoibridge.tests.promises.Steps.useProtocol;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.JournalEntry;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ForwardingTest {

    private static final String CORRELATION_ID = "kafka_correlationId";
    private static final String FORWARDED = "smoi-forwarded";
    private static final int WRITES = 60;

    @AutoClose
    private final Rig rig = new Rig().usingEverySlot();

    @Test
    void retriesByEveryPartitionerRunOnceAndGetTheSameOutcomeAlsoWhileTheFirstTryIsInFlight() {
        rig.startBridge();
        rig.smp().faults().holdAcks();
        sendAll(Partitioner.CRC32, Rig.PARTITIONS);
        awaitHeldAcks(rig, WRITES);
        Stream.of(Partitioner.values()).forEach(partitioner -> sendAll(partitioner, Rig.PARTITIONS));
        rig.smp().faults().releaseAcks();
        rig.replies().await(WRITES * 6);
        Stream.of(Partitioner.values()).forEach(partitioner -> sendAll(partitioner, Rig.PARTITIONS));

        assertEachRanOnce(11);
    }

    @Test
    void aForwardedRequestIsAnsweredAndJudgedAsTheRecordThatItsCallerSent() {
        rig.startBridge();
        int elsewhere = (home(ALICE, Rig.PARTITIONS) + 1) % Rig.PARTITIONS;
        ProducerRecord<byte[], byte[]> pay = record(rig, elsewhere, null, Requests.topUp("pay", ALICE, 5));
        pay.headers().add(CORRELATION_ID, new byte[] {42});
        long yesterday = System.currentTimeMillis() - Duration.ofHours(25).toMillis();

        Source paid = rig.caller().send(pay);
        assertThat(rig.replies()
                        .awaitRecord(seen -> seen.value().getSource().equals(paid))
                        .header(CORRELATION_ID))
                .containsExactly(42);
        Source old = rig.caller().send(record(rig, elsewhere, yesterday, Requests.topUp("old", ALICE, 5)));
        assertEnded(rig.replyTo(old), Status.REJECTED, "TOO_OLD");
        rig.smp().faults().next(1, Fault.closeLink());
        Source lost = rig.caller().send(record(rig, elsewhere, null, Requests.topUp("lost", ALICE, 5)));
        assertThat(rig.doubts().await(1).get(0).getSource()).isEqualTo(lost);
    }

    @Test
    void aCrashInTheMiddleOfForwardingLosesAndRepeatsNothing() {
        rig.settings().set("limits.buffer-records", 500).set("smp.max-rate", 50);
        int misplaced = 0;
        for (int i = 0; i < 6_000; i++) {
            String key = Simulator.msisdn(i);
            rig.caller().post(record(rig, i % Rig.PARTITIONS, null, Requests.topUp("pay" + i, key, 1)));
            misplaced += home(key, Rig.PARTITIONS) == i % Rig.PARTITIONS ? 0 : 1;
        }
        rig.caller().flush();
        BridgeProcess bridge = rig.launchProcess("a");
        Waits.until("the first copies", () -> bridge.metrics()
                .filter(metrics -> metrics.sum("smoi_forwarded_total") > 0)
                .isPresent());
        bridge.kill();
        assertThat(copies().size()).as("copies before the crash").isBetween(1, misplaced - 1);

        rig.settings().unset("smp.max-rate");
        rig.launchBridge("a");

        assertPromisesHold(rig);
        assertThat(copies().size()).isEqualTo(misplaced);
    }

    @Test
    void aRetryAfterTheTopicHasGrownRunsOnceWhetherOrNotABridgeSawItGrow() {
        rig.settings().set("kafka.metadata.max.age.ms", 200);
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        sendAll(Partitioner.JAVA, Rig.PARTITIONS);
        rig.replies().await(WRITES);

        grow(rig, 4);
        sendAll(Partitioner.JAVA, 4);
        rig.replies().await(2 * WRITES);
        bridge.close();
        grow(rig, 7);
        sendAll(Partitioner.JAVA, 7);
        rig.launchBridge("b");

        assertEachRanOnce(3);
    }

    @Test
    void addedPartitionsCarryTheirOwnLoadOnceTheWindowHasPassed() {
        rig.settings().set("dedup-window", "2s").set("clock-skew", "0s");
        rig.launchBridge("a").awaitReady().close();
        grow(rig, 5);
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        String key = keyAtHome(4, 5);
        rig.replyTo(rig.caller().send(record(rig, 4, null, Requests.query("by way of the old home", key))));
        assertThat(copies()).hasSize(2);

        Waits.until("every partition to forget the growth", () -> committed(rig).values().stream()
                .allMatch(commit -> commit.metadata().contains(" base=5 ")));
        Reply direct = rig.replyTo(rig.caller().send(record(rig, 4, null, Requests.query("direct", key))));

        assertThat(direct.getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(bridge.metrics().sum("smoi_forwarded_total")).isEqualTo(2);
    }

    @Test
    void aKeyThatIsNeverQuietDoesNotKeepItsOldHome() {
        rig.settings().set("dedup-window", "2s").set("clock-skew", "0s");
        rig.launchBridge("a").awaitReady().close();
        grow(rig, 5);
        rig.launchBridge("a").awaitReady();
        String key = keyAtHome(4, 5);

        Waits.until("every partition to forget the growth", () -> {
            rig.replyTo(rig.caller().send(record(rig, 4, null, Requests.query("steady", key))));
            return committed(rig).values().stream()
                    .allMatch(commit -> commit.metadata().contains(" base=5 "));
        });

        assertThat(rig.replies().all()).extracting(Reply::getStatus).containsOnly(Status.SUCCEEDED);
    }

    @Test
    void aRetryThatLandsWhereAnotherSubscriberHasItsIdGetsItsOwnReply() {
        rig.startBridge();
        Request first = Requests.topUp("order-1", keyAtHome(0, Rig.PARTITIONS), 5);
        Reply paid = rig.ask(first);
        rig.ask(Requests.topUp("order-1", keyAtHome(1, Rig.PARTITIONS), 7));

        Reply retry = rig.replyTo(rig.caller().send(record(rig, 1, null, first)));

        assertThat(retry.getReplayed()).isTrue();
        assertThat(retry.getParams()).isEqualTo(paid.getParams());
    }

    @Test
    void writesUnderOneQuotedKeyKeepTheirOrderWhetherOrNotItIsTheirMsisdn() {
        rig.startBridge();
        for (int i = 0; i < 40; i++) {
            String key = Simulator.msisdn(i);
            for (Request each : List.of(
                    Requests.topUp(i + " first", key, 1),
                    Requests.topUp(i + " second", Simulator.msisdn(100 + i), 1))) {
                rig.caller()
                        .post(new ProducerRecord<>(
                                rig.names().requests(), Partitioner.QUOTED.key(key), Wire.REQUEST.json(each)));
            }
        }
        rig.replies().await(80);

        List<String> ran =
                rig.smp().journal().stream().map(JournalEntry::comment).toList();
        IntStream.range(0, 40).forEach(i -> assertThat(ran).containsSubsequence(i + " first", i + " second"));
    }

    @Test
    void aHeaderThatACallerMadeUpOrTookFromACopyDoesNotLetAWriteSkipItsOldHome() {
        String key = keyAtHome(4, 5);
        Request pay = Requests.topUp("pay", key, 5);
        LocalBridge before = rig.launchBridge("a").awaitReady();
        rig.ask(pay);
        before.close();
        grow(rig, 5);
        rig.launchBridge("a").awaitReady();
        rig.replyTo(rig.caller().send(record(rig, 4, null, Requests.topUp("other", key, 5))));
        ConsumerRecord<byte[], byte[]> lastHop = copies().stream()
                .filter(copy -> copy.partition() == 4)
                .findFirst()
                .orElseThrow();
        byte[] genuine = lastHop.headers().lastHeader(FORWARDED).value();

        for (byte[] forged : Arrays.asList(genuine, new byte[genuine.length], new byte[] {1}, null)) {
            ProducerRecord<byte[], byte[]> retry = record(rig, 4, lastHop.timestamp(), pay);
            retry.headers().add(FORWARDED, forged);
            assertThat(rig.replyTo(rig.caller().send(retry)).getReplayed()).isTrue();
        }
        assertThat(executions(rig, "pay")).isOne();
    }

    @Test
    void nothingIsForwardedUntilEveryInstanceReadsFormat2AndWhatRanAwayFromHomeStaysKnownThere() {
        int elsewhere = (home(ALICE, Rig.PARTITIONS) + 1) % Rig.PARTITIONS;
        Request pay = Requests.topUp("pay", ALICE, 5);
        useProtocol(rig, "classic");
        rig.settings().set("ledger.hold-format-1", true);
        LocalBridge older = rig.launchBridge("a").awaitReady();
        rig.settings().unset("ledger.hold-format-1");
        LocalBridge newer = rig.launchBridge("b").awaitReady();
        Waits.until("both to serve", () -> newer.metrics().sum("smoi_partitions_not_forwarding") > 0);
        rig.replyTo(rig.caller().send(record(rig, elsewhere, null, pay)));
        older.close();
        awaitMetric(newer, "smoi_partitions_not_forwarding", Rig.PARTITIONS);
        assertThat(committed(rig).values()).allMatch(commit -> commit.metadata().startsWith("smoi-bridge/1 "));

        rig.launchBridge("a");
        Waits.until("format 2", () -> committed(rig).values().stream()
                .allMatch(commit -> commit.metadata().startsWith("smoi-bridge/2 ")));

        assertThat(rig.replyTo(rig.caller().send(record(rig, elsewhere, null, pay)))
                        .getReplayed())
                .isTrue();
        assertThat(copies()).isEmpty();
        rig.replyTo(rig.caller().send(record(rig, elsewhere, null, Requests.topUp("next", ALICE, 5))));
        assertThat(copies()).hasSize(1);
        assertPromisesHold(rig);
    }

    @Test
    void partitionsThatAreAddedWhileTheBridgeIsStoppedForItsUpgradeHaveOldHomesToo() {
        rig.settings().set("ledger.hold-format-1", true);
        LocalBridge older = rig.launchBridge("a").awaitReady();
        sendAll(Partitioner.JAVA, Rig.PARTITIONS);
        rig.replies().await(WRITES);
        older.close();
        grow(rig, 7);

        rig.settings().unset("ledger.hold-format-1");
        sendAll(Partitioner.JAVA, 7);
        rig.launchBridge("a");

        assertEachRanOnce(2);
    }

    private void sendAll(Partitioner partitioner, int partitions) {
        for (int i = 0; i < WRITES; i++) {
            String key = Simulator.msisdn(i);
            byte[] topUp = Wire.REQUEST.json(Requests.topUp("pay" + i, key, 5));
            rig.caller()
                    .post(new ProducerRecord<>(
                            rig.names().requests(),
                            partitioner.partition(key, i, partitions),
                            partitioner.key(key),
                            topUp));
        }
        rig.caller().flush();
    }

    /** The audit holds each replay to the outcome of the try that ran. */
    private void assertEachRanOnce(int tries) {
        assertAllSucceeded(rig, tries * WRITES);
        assertThat(rig.smp().journal().stream().filter(JournalEntry::changed)).hasSize(WRITES);
    }

    private List<ConsumerRecord<byte[], byte[]>> copies() {
        return rig.read(rig.names().requests(), bytes -> bytes).records().stream()
                .map(Seen::record)
                .filter(record -> record.headers().lastHeader(FORWARDED) != null)
                .toList();
    }
}
