package io.smoibridge.harness.load;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.schemas.wire.Format;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Where the load goes.
 *
 * @param properties for Kafka's clients and the serdes; they may hold passwords
 */
public record Target(
        String bootstrapServers, String requests, String replies, Format format, Map<String, String> properties) {
    private static final int CONNECT_MILLIS = 15_000;

    public static Target of(String bootstrapServers, Names names, Format format) {
        return new Target(bootstrapServers, names.requests(), names.replies(), format, Map.of());
    }

    KafkaProducer<byte[], byte[]> producer(Pace pace) {
        // One produce request for each record would cost more than all the rest.
        int linger = pace instanceof Pace.FlatOut ? 5 : 1;
        Map<String, Object> config =
                config(Map.of("linger.ms", linger, "batch.size", 128 * 1024, "max.block.ms", CONNECT_MILLIS));
        config.remove("transactional.id");
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Joins no group, so that a file of properties borrowed from a service cannot move that service's offsets. */
    KafkaConsumer<byte[], byte[]> consumer() {
        Map<String, Object> config = config(
                Map.of("max.poll.records", 2_000, "fetch.max.wait.ms", 100, "default.api.timeout.ms", CONNECT_MILLIS));
        config.keySet().removeIf(name -> name.startsWith("group."));
        config.put("enable.auto.commit", false);
        config.put("isolation.level", "read_committed");
        config.put("allow.auto.create.topics", false);
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** Never creates the topic, as a producer might. */
    List<TopicPartition> partitions(KafkaConsumer<?, ?> consumer, String topic) {
        List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        if (partitions.isEmpty()) {
            throw new HarnessException("Kafka at " + bootstrapServers + " has no topic " + topic
                    + ". Start the bridge first, or name the topics of its route.");
        }
        return partitions;
    }

    HarnessException explain(Exception failure) {
        Throwable cause = failure;
        // Kafka wraps the telling failure in a plain one, such as "Failed to construct kafka consumer".
        while (cause.getClass() == KafkaException.class && cause.getCause() != null) {
            cause = cause.getCause();
        }
        // Kafka's message on a broken JAAS line quotes a word of it, which may be the password.
        if (Stream.of(cause.getStackTrace())
                .anyMatch(call -> call.getClassName().endsWith(".JaasConfig"))) {
            return new HarnessException(
                    "sasl.jaas.config needs the form: CLASS required username=\"...\" password=\"...\";");
        }
        String mend = cause instanceof TimeoutException
                ? ". Check the address, and whether that listener wants TLS or SASL."
                : "";
        return new HarnessException(
                "Cannot use Kafka at " + bootstrapServers + ": " + cause.getMessage() + mend, failure);
    }

    private Map<String, Object> config(Map<String, Object> defaults) {
        Map<String, Object> config = new HashMap<>(defaults);
        config.put("client.id", "smoi-loadtest");
        config.put("enable.metrics.push", false);
        config.putAll(properties);
        config.put("bootstrap.servers", bootstrapServers);
        return config;
    }

    @Override
    public String toString() {
        return bootstrapServers + ", " + requests + " to " + replies;
    }
}
