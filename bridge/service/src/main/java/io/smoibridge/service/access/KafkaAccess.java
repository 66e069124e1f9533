package io.smoibridge.service.access;

import io.smoibridge.service.config.KafkaConfig;
import io.smoibridge.service.terminal.ToolException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Kafka clients for the tools: with the bridge's credentials, outside its group, and quick to give up. */
public final class KafkaAccess {
    public static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final int PATIENCE_MILLIS = (int) PATIENCE.toMillis();
    private static final int LONG_FETCH_MILLIS = 5_000;

    private final KafkaConfig config;

    public KafkaAccess(KafkaConfig config) {
        this.config = config;
    }

    public Admin admin() {
        Map<String, Object> properties = common(config.admin());
        properties.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
        return Admin.create(properties);
    }

    /** Sees committed records only, and wakes seldom while there are none. */
    public Consumer<byte[], byte[]> reader() {
        Map<String, Object> properties = common(config.consumer());
        properties.keySet().removeIf(name -> name.startsWith("group."));
        properties.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
        properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        properties.put(ConsumerConfig.FETCH_MIN_BYTES_CONFIG, 1);
        properties.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 4 << 20);
        properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, LONG_FETCH_MILLIS);
        return new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    public Producer<byte[], byte[]> writer() {
        Map<String, Object> properties = common(config.producer());
        properties.put(ProducerConfig.LINGER_MS_CONFIG, 0);
        properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE_MILLIS);
        properties.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
        return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    }

    public static List<TopicPartition> partitions(Consumer<?, ?> reader, String topic) {
        List<TopicPartition> partitions = reader.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        if (partitions.isEmpty()) {
            throw new ToolException("The topic " + topic + " does not exist. Start the bridge, or create the topic.");
        }
        return partitions;
    }

    /** What went wrong and what to look at, for any failure of one of these clients. */
    public String explain(Throwable failure) {
        Throwable cause = failure;
        while (true) {
            if (cause instanceof TimeoutException) {
                return "No answer from Kafka at " + config.bootstrapServers() + " within " + PATIENCE.toSeconds()
                        + " s. Check kafka.bootstrap.servers, security.protocol and the brokers' advertised.listeners.";
            } else if (cause instanceof AuthenticationException) {
                return "Kafka refused the connection: " + cause.getMessage()
                        + ". Check the sasl and ssl settings under kafka.";
            } else if (cause instanceof AuthorizationException) {
                return "Kafka refused: " + cause.getMessage() + ". docs/operations.md lists the ACLs.";
            } else if (cause.getCause() == null) {
                return "Kafka's client failed: " + cause;
            }
            cause = cause.getCause();
        }
    }

    private static Map<String, Object> common(Map<String, Object> properties) {
        properties.merge(CommonClientConfigs.CLIENT_ID_CONFIG, "smoi-tool", (given, own) -> given + "-tool");
        properties.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
        properties.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        return properties;
    }
}
