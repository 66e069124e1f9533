package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.BOB;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.assertEnded;
import static io.smoibridge.tests.promises.Steps.awaitHeldAcks;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.executions;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static io.smoibridge.tests.promises.Steps.record;
import static io.smoibridge.tests.promises.Steps.useProtocol;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PageFormat;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FencingTest {

    private static final Request TOP_UP = Requests.topUp("pay", ALICE, 500);

    @AutoClose
    private final Rig rig = new Rig().usingEverySlot();

    private final Freezer freezer = new Freezer();

    @ParameterizedTest
    @ValueSource(strings = {"classic", "consumer"})
    void aStaleOwnerCannotCommitAClaim(String protocol) {
        useProtocol(rig, protocol);
        LocalBridge stale = freezer.startBridge(rig);
        rig.smp().faults().stopListening();
        awaitMetric(stale, "smoi_smp_capacity", 0);
        Source source = rig.caller().send(TOP_UP);
        awaitMetric(stale, "smoi_buffered_records", 1);

        // It does not poll, so it never learns that the group has gone on without it.
        freezer.freezeAt(Freezer.Point.POLLED);
        rig.caller().send(Requests.query("look", BOB));
        freezer.awaitFrozen();
        Waits.result(
                "the removal",
                rig.admin()
                        .removeMembersFromConsumerGroup(
                                rig.names().group(), new RemoveMembersFromConsumerGroupOptions())
                        .all());
        awaitMetric(rig.launchBridge("new"), "smoi_buffered_records", 2);
        rig.smp().faults().listen();

        assertThat(rig.replyTo(source).getStatus()).isEqualTo(Status.SUCCEEDED);
        Waits.until(
                "the stale owner to try its claim again, or to use it",
                () -> freezer.claimsTried() > 1 || executions(rig, "pay") > 1);
        freezer.thaw();
        assertAllSucceeded(rig, 2);
    }

    @Test
    void aNewOwnerWaitsForAnOldOneThatFrozeBetweenItsOffsetsAndItsClaim() {
        // The last partition's ledger is empty, so an owner that took its end too early would read nothing.
        int last = Rig.PARTITIONS - 1;
        rig.createTopic(rig.names().ledger(), Rig.PARTITIONS, Map.of("retention.ms", "-1"));
        long recordTime = System.currentTimeMillis();
        Source source = rig.caller().send(record(rig, last, recordTime, TOP_UP));
        String group = rig.names().group();

        try (Producer<byte[], byte[]> old = rig.beginTransaction(group + "-old", Duration.ofMinutes(1))) {
            sendOffsetsAsAMember(old, last);

            LocalBridge successor = rig.launchBridge("new");
            awaitMetric(successor, "smoi_partitions", Rig.PARTITIONS);
            await().during(Duration.ofMillis(700)).until(() -> executions(rig, "pay") == 0);

            ClaimMetadata stamp =
                    new ClaimMetadata(1, recordTime, Digest.of(ALICE.getBytes(UTF_8), TOP_UP), 0, recordTime);
            Entry claim = new Entry.Claim("pay", stamp, ALICE, Requests.TOP_UP, "as sent");
            Waits.result(
                    "the claim",
                    old.send(new ProducerRecord<>(
                            rig.names().ledger(),
                            last,
                            null,
                            PageFormat.write(group, List.of(claim), null).get(0))));
            old.commitTransaction();
        }

        assertEnded(rig.replyTo(source), Status.UNKNOWN, "TAKEOVER");
        assertThat(executions(rig, "pay")).isZero();
    }

    private void sendOffsetsAsAMember(Producer<byte[], byte[]> producer, int partition) {
        Map<String, Object> properties = Map.of(
                "bootstrap.servers",
                rig.broker().bootstrapServers(),
                "group.id",
                rig.names().group(),
                "enable.auto.commit",
                false,
                "auto.offset.reset",
                "earliest");
        try (KafkaConsumer<byte[], byte[]> member =
                new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            member.subscribe(List.of(rig.names().requests()));
            Waits.until("the old owner to read", () -> !member.poll(Duration.ofMillis(20))
                    .isEmpty());
            producer.sendOffsetsToTransaction(
                    Map.of(new TopicPartition(rig.names().requests(), partition), new OffsetAndMetadata(0)),
                    member.groupMetadata());
        }
    }

    @Test
    void aClaimWhoseLeaseRanOutDuringAFreezeIsNotSentButMadeAgain() {
        rig.settings().set("claim-lease", "500ms");
        freezer.startBridge(rig);
        freezer.freezeAt(Freezer.Point.BEFORE_COMMIT);
        Source source = rig.caller().send(TOP_UP);
        freezer.awaitFrozen();

        await().during(Duration.ofMillis(600)).until(() -> executions(rig, "pay") == 0);
        int claims = freezer.claimsTried();
        freezer.thaw();

        assertThat(rig.replyTo(source).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(freezer.claimsTried()).isGreaterThan(claims);
        assertThat(executions(rig, "pay")).isOne();
    }

    @Test
    void aProducerThatIsFencedUnderLoadLosesNoAck() {
        LocalBridge bridge = rig.startBridge();
        rig.smp().setLatency(Duration.ofMillis(5), Duration.ofMillis(5));
        List<String> own = Waits.result(
                        "the producers", rig.admin().listTransactions().all())
                .stream()
                .map(listing -> listing.transactionalId())
                .filter(id -> id.startsWith(rig.names().group() + "-"))
                .toList();

        for (int round = 0; round < 3; round++) {
            rig.smp().faults().holdAcks();
            postTopUps(rig, "round" + round + "-", 2_000, 500);
            awaitHeldAcks(rig, 100);
            Waits.result("the fence", rig.admin().fenceProducers(own).all());
            rig.smp().faults().releaseAcks();
            rig.replies().await(2_000 * (round + 1));
        }

        assertThat(bridge.metrics().sum("smoi_commit_failures_total")).isGreaterThanOrEqualTo(3);
        assertAllSucceeded(rig, 6_000);
    }
}
