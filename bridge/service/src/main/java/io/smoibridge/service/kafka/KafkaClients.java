package io.smoibridge.service.kafka;

import io.smoibridge.service.config.KafkaConfig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Makes every Kafka client: the user's properties, over the bridge's defaults, under those that it must fix. The tools'
 * clients have the bridge's credentials, stay outside its group, and are quick to give up.
 */
public final class KafkaClients {

    /** The largest record that the bridge writes, with its key and headers. */
    public static final int MAX_RECORD_BYTES = 1024 * 1024;

    public static final Duration TOOL_PATIENCE = Duration.ofSeconds(10);

    private static final int TOOL_PATIENCE_MILLIS = (int) TOOL_PATIENCE.toMillis();

    /** Only a request that times out shows that a firewall has dropped its connection. Kafka's default is 30 s. */
    private static final int SILENCE_MILLIS = 5_000;

    private final KafkaConfig config;

    public KafkaClients(KafkaConfig config) {
        this.config = config;
    }

    public Admin admin() {
        Map<String, Object> props = config.admin();
        props.putIfAbsent("request.timeout.ms", SILENCE_MILLIS);
        props.putIfAbsent("default.api.timeout.ms", Math.max(10_000, number(props, "request.timeout.ms")));
        return Admin.create(props);
    }

    /** The group's member, which reads requests. */
    public KafkaConsumer<byte[], byte[]> member(String instanceName) {
        Map<String, Object> props = consumerProps();
        props.put("group.instance.id", instanceName);
        props.put("auto.offset.reset", "none");
        if (usesClassicProtocol()) {
            props.putIfAbsent("partition.assignment.strategy", CooperativeStickyAssignor.class.getName());
            props.putIfAbsent("session.timeout.ms", KafkaConfig.SESSION_TIMEOUT_MILLIS);
            props.putIfAbsent("heartbeat.interval.ms", Math.min(1_000, number(props, "session.timeout.ms") / 3));
        }
        // A paused partition keeps its last fetch, and a resumed one waits for the fetch that is under way. A shorter
        // wait would keep an idle bridge busy.
        props.putIfAbsent("max.partition.fetch.bytes", 512 * 1024);
        props.putIfAbsent("fetch.max.bytes", 4 * 1024 * 1024);
        props.putIfAbsent("fetch.max.wait.ms", 300);
        props.putIfAbsent("request.timeout.ms", SILENCE_MILLIS + number(props, "fetch.max.wait.ms"));
        // How soon new partitions are noticed.
        props.putIfAbsent("metadata.max.age.ms", 10_000);
        return consumer(props);
    }

    public boolean usesClassicProtocol() {
        return !"consumer".equalsIgnoreCase(String.valueOf(config.consumer().get("group.protocol")));
    }

    /** Reads ledgers and the group's offsets, and never joins the group. */
    public KafkaConsumer<byte[], byte[]> ledgerConsumer() {
        Map<String, Object> props = readerProps();
        props.put("max.partition.fetch.bytes", 4 * 1024 * 1024);
        props.put("default.api.timeout.ms", 15_000);
        return consumer(props);
    }

    /** Reads a few records, committed or not. */
    public KafkaConsumer<byte[], byte[]> peekingConsumer() {
        Map<String, Object> props = readerProps();
        props.remove("group.id");
        props.put("isolation.level", "read_uncommitted");
        props.put("max.partition.fetch.bytes", 64 * 1024);
        return consumer(props);
    }

    public Producer<byte[], byte[]> transactionalProducer(String instanceName) {
        Map<String, Object> props = producerProps();
        props.put("transactional.id", instanceName);
        // How long a crashed instance can hold up read_committed readers.
        props.putIfAbsent("transaction.timeout.ms", 10_000);
        // A transaction that follows another at once is told to try again; the default of 100 ms would be its latency.
        props.putIfAbsent("retry.backoff.ms", 1);
        // The commit flushes, so lingering costs no time and puts a transaction's records in one request.
        props.putIfAbsent("linger.ms", 500);
        props.putIfAbsent("batch.size", 128 * 1024);
        // How long a reply topic that vanished can hold up a transaction.
        props.putIfAbsent("max.block.ms", 5_000);
        props.putIfAbsent("request.timeout.ms", SILENCE_MILLIS);
        props.putIfAbsent(
                "delivery.timeout.ms", number(props, "request.timeout.ms") + number(props, "linger.ms") + 2_500);
        return producer(props);
    }

    public Producer<byte[], byte[]> plainProducer() {
        return producer(producerProps());
    }

    public Admin toolAdmin() {
        Map<String, Object> props = forTool(config.admin());
        props.put("default.api.timeout.ms", TOOL_PATIENCE_MILLIS);
        return Admin.create(props);
    }

    /** Sees committed records only, and wakes seldom while there are none. */
    public KafkaConsumer<byte[], byte[]> toolConsumer() {
        Map<String, Object> props = forTool(readerProps());
        props.remove("group.id");
        props.put("default.api.timeout.ms", TOOL_PATIENCE_MILLIS);
        props.put("fetch.max.bytes", 4 * 1024 * 1024);
        props.put("fetch.max.wait.ms", 5_000);
        return consumer(props);
    }

    /** For a tool that reads much and quickly. */
    public KafkaConsumer<byte[], byte[]> scanningConsumer(IsolationLevel isolation) {
        Map<String, Object> props = forTool(readerProps());
        props.remove("group.id");
        props.put("isolation.level", isolation.toString());
        props.put("default.api.timeout.ms", TOOL_PATIENCE_MILLIS);
        props.put("max.partition.fetch.bytes", 2 * 1024 * 1024);
        props.put("fetch.max.bytes", 8 * 1024 * 1024);
        props.putIfAbsent("max.poll.records", 2_000);
        return consumer(props);
    }

    public Producer<byte[], byte[]> toolProducer() {
        Map<String, Object> props = forTool(producerProps());
        props.put("linger.ms", 0);
        props.put("max.block.ms", TOOL_PATIENCE_MILLIS);
        props.put("delivery.timeout.ms", TOOL_PATIENCE_MILLIS);
        return producer(props);
    }

    private static Map<String, Object> forTool(Map<String, Object> props) {
        props.merge("client.id", "smoi-tool", (given, own) -> given + "-tool");
        props.put("request.timeout.ms", TOOL_PATIENCE_MILLIS);
        props.put("enable.metrics.push", false);
        return props;
    }

    private Map<String, Object> consumerProps() {
        Map<String, Object> props = config.consumer();
        props.put("group.id", config.groupId());
        props.put("enable.auto.commit", false);
        props.put("auto.offset.reset", "earliest");
        props.put("isolation.level", "read_committed");
        props.put("allow.auto.create.topics", false);
        return props;
    }

    private Map<String, Object> readerProps() {
        Map<String, Object> props = consumerProps();
        props.keySet().removeAll(List.of("group.remote.assignor", "session.timeout.ms", "heartbeat.interval.ms"));
        props.put("group.protocol", "classic");
        // The fetch that runs past a partition's end holds up the first fetch of the next.
        props.put("fetch.max.wait.ms", 10);
        props.put("fetch.min.bytes", 1);
        props.putIfAbsent("request.timeout.ms", SILENCE_MILLIS);
        // The system then sizes it. Kafka's 64 KB would bound the speed.
        props.putIfAbsent("receive.buffer.bytes", -1);
        return props;
    }

    private Map<String, Object> producerProps() {
        Map<String, Object> props = config.producer();
        props.put("acks", "all");
        props.put("enable.idempotence", true);
        props.put("max.request.size", Math.max(MAX_RECORD_BYTES, number(props, "max.request.size")));
        return props;
    }

    private static int number(Map<String, Object> props, String key) {
        return Integer.parseInt(props.getOrDefault(key, 0).toString().trim());
    }

    private static KafkaConsumer<byte[], byte[]> consumer(Map<String, Object> props) {
        return new KafkaConsumer<>(props, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    private static Producer<byte[], byte[]> producer(Map<String, Object> props) {
        return new KafkaProducer<>(props, new ByteArraySerializer(), new ByteArraySerializer());
    }
}
