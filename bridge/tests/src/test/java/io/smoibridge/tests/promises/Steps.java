package io.smoibridge.tests.promises;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.operator.Tools;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** What the tests of the promises say again and again. */
final class Steps {

    static final String ALICE = Simulator.msisdn(1);
    static final String BOB = Simulator.msisdn(2);

    private Steps() {}

    static long executions(Rig rig, String requestId) {
        return rig.smp().journal().stream()
                .filter(entry -> requestId.equals(entry.comment()))
                .count();
    }

    static int home(String key, int partitions) {
        return Partitioner.JAVA.partition(key, 0, partitions);
    }

    /** A subscriber other than Alice and Bob whose home is that partition. */
    static String keyAtHome(int partition, int partitions) {
        return IntStream.iterate(3, i -> i + 1)
                .mapToObj(Simulator::msisdn)
                .filter(key -> home(key, partitions) == partition)
                .findFirst()
                .orElseThrow();
    }

    static void grow(Rig rig, int partitions) {
        Waits.result(
                "more partitions",
                rig.admin()
                        .createPartitions(Map.of(rig.names().requests(), NewPartitions.increaseTo(partitions)))
                        .all());
    }

    static void assertEnded(Reply reply, Status status, String code) {
        assertThat(reply.getStatus()).as("%s", reply).isEqualTo(status);
        assertThat(reply.getError().getCode()).isEqualTo(code);
    }

    /** Top-ups over so many subscribers in turn. */
    static void postTopUps(Rig rig, String prefix, int count, int keys) {
        for (int i = 0; i < count; i++) {
            rig.caller().post(Requests.topUp(prefix + i, Simulator.msisdn(i % keys), 1));
        }
        rig.caller().flush();
    }

    static void assertAllSucceeded(Rig rig, int count) {
        assertThat(rig.replies().await(count))
                .hasSize(count)
                .extracting(Reply::getStatus)
                .containsOnly(Status.SUCCEEDED);
        assertPromisesHold(rig);
    }

    static void assertPromisesHold(Rig rig) {
        assertThat(rig.audit().breaches()).isEmpty();
    }

    static void awaitHeldAcks(Rig rig, int count) {
        Waits.until(count + " held ACKs", () -> rig.smp().faults().heldAcks() >= count);
    }

    static void awaitMetric(LocalBridge bridge, String name, double value) {
        Waits.until(name + " to be " + value, () -> bridge.metrics().sum(name) == value);
    }

    static void useProtocol(Rig rig, String protocol) {
        rig.settings().set("kafka.group.protocol", protocol);
        if (protocol.equals("classic")) {
            rig.settings().set("kafka.heartbeat.interval.ms", 100);
        }
    }

    static Map<TopicPartition, OffsetAndMetadata> committed(Rig rig) {
        return Waits.result(
                "the offsets",
                rig.admin().listConsumerGroupOffsets(rig.names().group()).partitionsToOffsetAndMetadata());
    }

    /** Sets the group's offset of every request partition. */
    static void commit(Rig rig, long offset, String metadata) {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        for (int i = 0; i < Rig.PARTITIONS; i++) {
            offsets.put(new TopicPartition(rig.names().requests(), i), new OffsetAndMetadata(offset, metadata));
        }
        Waits.result(
                "the reset",
                rig.admin()
                        .alterConsumerGroupOffsets(rig.names().group(), offsets)
                        .all());
    }

    static void deleteRecords(Rig rig, String topic) {
        Waits.result(
                "the records to go",
                rig.admin()
                        .deleteRecords(Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(-1)))
                        .all());
    }

    /** Returns what it has said. */
    static String recover(Rig rig, int exitCode, String... options) throws IOException {
        return Tools.of(rig)
                .run(Stream.concat(Stream.of("recover"), Stream.of(options)).toArray(String[]::new))
                .expect(exitCode)
                .out();
    }

    static void awaitNotReady(LocalBridge bridge, String reason) {
        Waits.until(
                "the bridge to say: " + reason,
                () -> bridge.bridge().whyNotReady().toString().contains(reason));
    }

    static void deleteTopic(Rig rig, String topic) {
        Waits.result("the deletion", rig.admin().deleteTopics(List.of(topic)).all());
        Waits.until("the topic to go", () -> !Waits.result(
                        "the topics", rig.admin().listTopics().names())
                .contains(topic));
    }

    static ProducerRecord<byte[], byte[]> record(Rig rig, Integer partition, Long timestamp, Request request) {
        return new ProducerRecord<>(
                rig.names().requests(),
                partition,
                timestamp,
                Requests.keyOf(request).getBytes(UTF_8),
                Wire.REQUEST.json(request));
    }
}
