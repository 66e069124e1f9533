package io.smoibridge.harness.stack;

import io.smoibridge.harness.host.Ports;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/** Builds a bridge's configuration file. Mutable, for one thread. */
public final class BridgeSettings {
    private final Map<String, Object> settings = new LinkedHashMap<>();
    private final List<Map<String, Object>> routes = new ArrayList<>();

    private BridgeSettings() {}

    /** For the simulator's default operator, with every other setting at its default. */
    public static BridgeSettings of(String bootstrapServers, int smpPort, Names names) {
        return new BridgeSettings()
                .set("kafka.bootstrap.servers", bootstrapServers)
                .set("kafka.group.id", names.group())
                .set("smp.endpoints", List.of(Ports.LOOPBACK + ":" + smpPort))
                .set("smp.user", "demo")
                .set("smp.password", "demo")
                .set("topics.notifications", names.notifications())
                .set("topics.doubts", names.doubts())
                .set("topics.dead-letters", names.deadLetters())
                .addRoute(Map.of("requests", names.requests(), "replies", names.replies()));
    }

    /**
     * Adds or replaces a setting.
     *
     * @param key dotted, such as {@code smp.ack-timeout} or {@code kafka.session.timeout.ms}
     * @param value text, a number, a flag, or a list of them
     */
    public BridgeSettings set(String key, Object value) {
        settings.put(key, value);
        return this;
    }

    public BridgeSettings unset(String key) {
        settings.remove(key);
        return this;
    }

    /** Sets a key of the first route, such as {@code allow}. */
    public BridgeSettings route(String key, Object value) {
        routes.get(0).put(key, value);
        return this;
    }

    public BridgeSettings addRoute(Map<String, ?> route) {
        routes.add(new TreeMap<>(route));
        return this;
    }

    public BridgeSettings copy() {
        BridgeSettings copy = new BridgeSettings();
        copy.settings.putAll(settings);
        routes.forEach(copy::addRoute);
        return copy;
    }

    public String yaml() {
        DumperOptions style = new DumperOptions();
        style.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
        style.setSplitLines(false);
        style.setDereferenceAliases(true);
        Map<String, Object> file = new LinkedHashMap<>(settings);
        file.put("routes", routes);
        return new Yaml(style).dump(file);
    }
}
