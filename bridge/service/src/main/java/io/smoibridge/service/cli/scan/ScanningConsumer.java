package io.smoibridge.service.cli.scan;

import io.smoibridge.service.config.KafkaConfig;
import io.smoibridge.service.kafka.KafkaClients;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Makes a tool's consumer for reading much and quickly. It has the bridge's credentials, and stays outside its group. */
final class ScanningConsumer {
    private static final int PATIENCE_MILLIS = (int) KafkaClients.TOOL_PATIENCE.toMillis();

    private ScanningConsumer() {}

    static KafkaConsumer<byte[], byte[]> create(KafkaConfig config, IsolationLevel isolation) {
        Map<String, Object> props = config.consumer();
        props.keySet()
                .removeAll(List.of(
                        "group.id",
                        "group.protocol",
                        "group.remote.assignor",
                        "session.timeout.ms",
                        "heartbeat.interval.ms"));
        props.merge("client.id", "smoi-tool", (given, own) -> given + "-tool");
        props.put("isolation.level", isolation.toString());
        props.put("enable.auto.commit", false);
        props.put("auto.offset.reset", "earliest");
        props.put("allow.auto.create.topics", false);
        props.put("enable.metrics.push", false);
        props.put("request.timeout.ms", PATIENCE_MILLIS);
        props.put("default.api.timeout.ms", PATIENCE_MILLIS);
        // The fetch that runs past a stretch's end holds up the first fetch of the next.
        props.put("fetch.max.wait.ms", 10);
        props.put("fetch.min.bytes", 1);
        props.put("max.partition.fetch.bytes", 2 * 1024 * 1024);
        props.put("fetch.max.bytes", 8 * 1024 * 1024);
        props.putIfAbsent("max.poll.records", 2_000);
        // The system then sizes it. Kafka's 64 KB would bound the speed.
        props.putIfAbsent("receive.buffer.bytes", -1);
        return new KafkaConsumer<>(props, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }
}
