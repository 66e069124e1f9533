package io.smoibridge.service.config;

import io.smoibridge.codec.text.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.ConfigKey;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/** Checks a client property by Kafka's own definition of it, and against the promises. */
final class KafkaProperties {
    /** A property that the promises rest on, the values that leave it as the bridge has it, and what would break. */
    record Fixed(String name, List<String> harmless, String danger) {}

    private static final String BYTES = "org.apache.kafka.common.serialization.ByteArray";

    static final List<Fixed> FIXED = List.of(
            new Fixed("enable.auto.commit", List.of("false"), "offsets would be committed without their replies"),
            new Fixed("auto.offset.reset", List.of("earliest"), "waiting requests would be skipped"),
            new Fixed("isolation.level", List.of("read_committed"), "aborted requests would be run"),
            new Fixed("acks", List.of("all", "-1"), "a claim could be lost after its write was sent"),
            new Fixed("enable.idempotence", List.of("true"), "transactions need it"),
            new Fixed("transactional.id", List.of(), "each instance needs its own, and keeps it in state-dir"),
            new Fixed("group.instance.id", List.of(), "each instance needs its own, and keeps it in state-dir"),
            new Fixed("transaction.two.phase.commit.enable", List.of("false"), "a crash would block all readers"),
            new Fixed("allow.auto.create.topics", List.of("false"), "a deleted ledger could be made anew, empty"),
            new Fixed("partitioner.class", List.of(), "the records of one doubt must share a partition"),
            new Fixed("partitioner.ignore.keys", List.of("false"), "the replies for one key would lose their order"),
            new Fixed("key.serializer", List.of(BYTES + "Serializer"), "keys are passed on as bytes"),
            new Fixed("key.deserializer", List.of(BYTES + "Deserializer"), "keys are passed on as bytes"),
            new Fixed("value.serializer", List.of(BYTES + "Serializer"), "the bridge encodes records itself"),
            new Fixed("value.deserializer", List.of(BYTES + "Deserializer"), "the bridge decodes records itself"));

    private static final Map<String, ConfigKey> DEFINITIONS = definitions();

    private KafkaProperties() {}

    static boolean isKnown(String name) {
        return DEFINITIONS.containsKey(name);
    }

    /** For some, such as ssl.endpoint.identification.algorithm, empty text is a value of its own. */
    static boolean takesEmptyText(String name) {
        ConfigKey definition = DEFINITIONS.get(name);
        return definition != null
                && definition.type == ConfigDef.Type.STRING
                && "https".equals(definition.defaultValue);
    }

    static Optional<String> nearest(String name) {
        return Spelling.nearest(
                name.toLowerCase(Locale.ROOT).replace('-', '.').replace('_', '.'), DEFINITIONS.keySet());
    }

    /** The mend, or null where the value is good. */
    static @Nullable String check(String name, String value) {
        for (Fixed fixed : FIXED) {
            if (fixed.name().equals(name) && fixed.harmless().stream().noneMatch(value.strip()::equalsIgnoreCase)) {
                return "remove it: " + fixed.danger();
            }
        }
        ConfigKey definition = DEFINITIONS.get(name);
        if (definition == null || value.contains("${")) {
            // What one of Kafka's config providers will fill in cannot be judged yet.
            return null;
        }
        if (name.equals(SaslConfigs.SASL_JAAS_CONFIG)) {
            return checkJaas(value);
        }
        try {
            Object parsed = ConfigDef.parseType(name, value, definition.type);
            if (definition.validator != null) {
                definition.validator.ensureValid(name, parsed);
            }
            if (name.equals(ProducerConfig.RETRIES_CONFIG) && parsed.equals(0)) {
                return "remove it: transactions need retries";
            }
            if (name.equals(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION) && (int) parsed > 5) {
                return "give at most 5, which is all that transactions allow";
            }
            return null;
        } catch (org.apache.kafka.common.config.ConfigException e) {
            return String.valueOf(e.getMessage()).replace(" for configuration " + name, "");
        }
    }

    // Kafka's message on a broken JAAS line quotes a word of it, which may be the password.
    private static @Nullable String checkJaas(String value) {
        try {
            JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(value)));
            return null;
        } catch (RuntimeException e) {
            return "give one login module that Kafka allows, as in:"
                    + " org.apache.kafka.common.security.scram.ScramLoginModule required"
                    + " username=\"...\" password=\"...\";";
        }
    }

    private static Map<String, ConfigKey> definitions() {
        Map<String, ConfigKey> all = new TreeMap<>(AdminClientConfig.configDef().configKeys());
        all.putAll(ProducerConfig.configDef().configKeys());
        all.putAll(ConsumerConfig.configDef().configKeys());
        return all;
    }
}
