package io.smoibridge.service.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code kafka} section. */
final class KafkaSettings {
    private static final String PREFIX = "kafka.";

    private static final long MAX_POLL_INTERVAL_MILLIS = 300_000;

    static final Setting<List<String>> BOOTSTRAP_SERVERS = Setting.required(
            "kafka.bootstrap.servers",
            Type.nonEmptyList(
                    "a list of host:port", Types.matching("host:port", "(\\w+://)?[\\w.:%\\[\\]-]+:[0-9]{1,5}")),
            "The brokers to ask first.");
    static final Setting<String> GROUP_ID = Setting.of(
            "kafka.group.id",
            Types.TEXT,
            "smoi-bridge",
            "Shared by all instances. A ledger belongs to one group, so do not change it.");

    private static final Type<List<String>> ANY_VALUE = new Type<>("a value", Type.Kind.LIST, texts -> texts);

    private KafkaSettings() {}

    static KafkaConfig read(ConfigSection file) {
        Map<String, String> properties = new HashMap<>();
        file.find(BOOTSTRAP_SERVERS)
                .ifPresent(servers -> properties.put("bootstrap.servers", String.join(",", servers)));
        properties.put("group.id", file.get(GROUP_ID));
        for (String key : file.keysUnder(PREFIX)) {
            if (!key.equals(BOOTSTRAP_SERVERS.key()) && !key.equals(GROUP_ID.key())) {
                property(file, key).ifPresent(value -> properties.put(key.substring(PREFIX.length()), value));
            }
        }
        if ("consumer".equalsIgnoreCase(properties.get("group.protocol"))) {
            for (String name :
                    List.of("session.timeout.ms", "heartbeat.interval.ms", "partition.assignment.strategy")) {
                if (properties.containsKey(name)) {
                    file.error(PREFIX + name, "remove it: with group.protocol consumer, the broker decides this");
                }
            }
        }
        return new KafkaConfig(properties);
    }

    static Duration sessionTimeout(KafkaConfig kafka) {
        return millis(kafka, "session.timeout.ms", KafkaConfig.SESSION_TIMEOUT_MILLIS);
    }

    static Duration maxPollInterval(KafkaConfig kafka) {
        return millis(kafka, "max.poll.interval.ms", MAX_POLL_INTERVAL_MILLIS);
    }

    private static Duration millis(KafkaConfig kafka, String name, long fallback) {
        String text = kafka.consumer().getOrDefault(name, fallback).toString();
        return Duration.ofMillis(text.contains("${") ? fallback : Long.parseLong(text.strip()));
    }

    private static Optional<String> property(ConfigSection file, String key) {
        String name = key.substring(PREFIX.length());
        if (!KafkaProperties.isKnown(name)) {
            KafkaProperties.nearest(name)
                    .ifPresentOrElse(
                            near -> file.error(key, "no such Kafka property; did you mean " + near + "?"),
                            () -> file.warning(key, "no Kafka client knows it; it is passed on for plug-ins"));
        }
        // Splitting at commas and joining again loses nothing, and lets any property be given as a YAML list.
        Optional<String> given = file.find(Setting.optional(key, ANY_VALUE, "")).map(items -> String.join(",", items));
        if (given.isEmpty()) {
            return KafkaProperties.takesEmptyText(name) ? Optional.of("") : given;
        }
        String value = given.get();
        String mend = KafkaProperties.check(name, value);
        if (mend != null) {
            file.error(key, mend);
            return Optional.empty();
        }
        if (name.startsWith("ssl.") && name.endsWith("store.location") && !value.contains("${")) {
            Path store = file.resolve(Path.of(value));
            if (!Files.isReadable(store)) {
                file.error(key, "cannot read " + store + "; check the path and its permissions");
            }
            return Optional.of(store.toString());
        }
        return given;
    }
}
