package io.smoibridge.service.config;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;

/**
 * The operator's Kafka properties. Each client gets a fresh, mutable map of those that it knows, and of those that no
 * client knows, which may be a plug-in's.
 */
public final class KafkaConfig {
    /** The bridge's default for {@code session.timeout.ms}. */
    public static final int SESSION_TIMEOUT_MILLIS = 15_000;

    private final Map<String, String> properties;

    KafkaConfig(Map<String, String> properties) {
        this.properties = Map.copyOf(properties);
    }

    public String groupId() {
        return Objects.requireNonNull(properties.get(ConsumerConfig.GROUP_ID_CONFIG));
    }

    public String bootstrapServers() {
        return Objects.requireNonNull(properties.get(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG));
    }

    public Map<String, Object> consumer() {
        return select(ConsumerConfig.configNames());
    }

    public Map<String, Object> producer() {
        return select(ProducerConfig.configNames());
    }

    public Map<String, Object> admin() {
        return select(AdminClientConfig.configNames());
    }

    private Map<String, Object> select(Set<String> names) {
        Map<String, Object> selected = new HashMap<>(properties);
        selected.keySet().removeIf(name -> !names.contains(name) && KafkaProperties.isKnown(name));
        return selected;
    }

    @Override
    public String toString() {
        return "KafkaConfig" + properties.keySet();
    }
}
