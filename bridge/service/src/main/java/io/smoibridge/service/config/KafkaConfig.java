package io.smoibridge.service.config;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;

/**
 * The operator's Kafka properties. Each client gets a fresh, mutable map of those that it knows, and of those that no
 * client knows, which may be a plug-in's.
 */
public final class KafkaConfig {
    /** The bridge's default for {@code session.timeout.ms}. */
    public static final int SESSION_TIMEOUT_MILLIS = 15_000;

    private final Map<String, String> properties;
    private final @Nullable KafkaLogin login;

    KafkaConfig(Map<String, String> properties) {
        this.properties = Map.copyOf(properties);
        this.login = KafkaLogin.of(properties).orElse(null);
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
        if (login != null) {
            KafkaPasswordHandler.install(selected, login);
        }
        return selected;
    }

    /** Whether it signs in to this cluster in the same way, its password apart. */
    boolean sharesLoginWith(KafkaConfig next) {
        return login != null
                && next.login != null
                && login.isSameAccount(next.login)
                && !Collections.disjoint(servers(), next.servers());
    }

    /** For every client's next connection, if it {@link #sharesLoginWith shares the login}. Returns whether it changed. */
    boolean takePasswordOf(KafkaConfig next) {
        return sharesLoginWith(next)
                && Objects.requireNonNull(login).takePasswordOf(Objects.requireNonNull(next.login));
    }

    private List<String> servers() {
        return List.of(bootstrapServers().split(",", -1));
    }

    @Override
    public String toString() {
        return "KafkaConfig" + properties.keySet();
    }
}
