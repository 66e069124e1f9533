package io.smoibridge.tests.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.kafka.Mirror;
import io.smoibridge.harness.kafka.TopicMaker;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.tests.fixture.SharedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MirrorTest {
    private static final String TOPIC = "mirrored";
    private static final TopicPartition PARTITION = new TopicPartition(TOPIC, 1);

    private final Broker first = SharedBroker.get();

    @Test
    void copiesUpToAnOffsetAndThenWithALag(@TempDir Path folder) {
        try (EmbeddedBroker second = EmbeddedBroker.in(folder).start();
                Admin admin = first.admin();
                Mirror mirror = new Mirror(first, second, List.of(TOPIC))) {
            TopicMaker.ensure(
                    admin, TOPIC, 2, Map.of("retention.ms", "7200000", "message.timestamp.type", "LogAppendTime"));
            List.of("a", "b", "c").forEach(this::commit);

            mirror.copyUpTo(Map.of(PARTITION, 3L));
            assertThat(mirror.copied(PARTITION)).containsExactly(0L, 2L);
            assertThat(setting(second, "retention.ms")).isEqualTo("7200000");
            assertThat(setting(second, "message.timestamp.type")).isEqualTo("CreateTime");

            mirror.follow(Map.of(TOPIC, Duration.ofMillis(100)));
            Waits.until("the third record", () -> read(second).size() == 3);
            mirror.stop();
            commit("d");
            mirror.follow(Map.of(TOPIC, Duration.ofHours(1)));
            Waits.pause(Duration.ofMillis(200));
            mirror.stop();

            assertThat(read(second)).isEqualTo(read(first).subList(0, 3));
        }
    }

    private void commit(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(TOPIC, PARTITION.partition(), bytes, bytes);
        record.headers().add("header", bytes);
        Caller.inOneTransaction(first.bootstrapServers(), TOPIC, caller -> caller.post(record));
    }

    private static List<String> read(Broker broker) {
        List<String> records = new ArrayList<>();
        try (TopicReader reader = new TopicReader(broker.bootstrapServers(), TOPIC)) {
            reader.readToEnd(record -> records.add(allButOffset(record)));
        }
        return records;
    }

    private static String allButOffset(ConsumerRecord<byte[], byte[]> record) {
        return record.partition() + " " + record.timestamp() + " " + new String(record.key(), UTF_8) + " "
                + new String(record.value(), UTF_8) + " " + record.headers();
    }

    private static String setting(Broker broker, String name) {
        ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, TOPIC);
        try (Admin admin = broker.admin()) {
            return Waits.result(TOPIC, admin.describeConfigs(List.of(topic)).all())
                    .get(topic)
                    .get(name)
                    .value();
        }
    }
}
