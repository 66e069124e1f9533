package io.smoibridge.service.config;

import io.smoibridge.client.Endpoint;
import io.smoibridge.client.SmoiSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Writes an {@code smp} section that can take the place of a file's own. What the probe does not learn stays as it was typed. */
final class SmpSection {
    private static final String PREFIX = "smp.";
    private static final Pattern PLAIN = Pattern.compile("[\\w$./][\\w$./:{}-]*(?<!:)");
    private static final Pattern SECRET_PLACEHOLDER = Pattern.compile("\\$\\{(file:[^{}]+|[\\w.]+)}");

    private SmpSection() {}

    /** @param newOrder whether the endpoints are to be written as they were learnt */
    static List<String> lines(ConfigSection file, SmoiSettings learnt, boolean newOrder) {
        Map<String, String> values = new LinkedHashMap<>();
        file.keysUnder(PREFIX)
                .forEach(key -> values.put(
                        key, key.endsWith("password") ? secret(key, file.unfilled(key)) : text(file.unfilled(key))));
        if (newOrder) {
            values.put(
                    SmpSettings.ENDPOINTS.key(),
                    list(learnt.endpoints().stream().map(Endpoint::toString)));
        }
        BiConsumer<Setting<?>, Object> set = (setting, value) -> values.put(setting.key(), value.toString());
        set.accept(SmpSettings.VERSION, learnt.version().text());
        set.accept(SmpSettings.CHARSET, learnt.charset());
        set.accept(SmpSettings.VERIFY_CHECKSUM, learnt.verifyChecksum());
        set.accept(SmpSettings.QUOTE_STRINGS, learnt.quoteStrings());
        set.accept(SmpSettings.SERVER_ASSIGNS_SESSION_ID, learnt.serverAssignsSessionId());
        set.accept(SmpSettings.LOGOUT_CONTROL, learnt.logoutControl());
        set.accept(SmpSettings.CONNECTIONS, learnt.connections());
        set.accept(SmpSettings.SESSIONS, learnt.sessionsPerConnection());
        set.accept(SmpSettings.TRANSACTIONS, learnt.transactionsPerSession());
        long timeout = learnt.ackTimeout().toMillis();
        set.accept(SmpSettings.ACK_TIMEOUT, timeout % 1000 == 0 ? timeout / 1000 + "s" : timeout + "ms");
        List<String> lines = new ArrayList<>(List.of("smp:"));
        values.forEach(
                (key, value) -> lines.add(("  " + key.substring(PREFIX.length()) + ": " + value).stripTrailing()));
        return lines;
    }

    private static String secret(String key, Node value) {
        if (value instanceof ScalarNode scalar
                && SECRET_PLACEHOLDER.matcher(scalar.getValue()).matches()) {
            return text(value);
        }
        return (key.equals(SmpSettings.PASSWORD.key()) ? "${SMOI_PASSWORD}" : "${SMOI_TLS_PASSWORD}")
                + "  # or keep your own line";
    }

    private static String text(Node value) {
        if (value instanceof SequenceNode items) {
            return list(
                    items.getValue().stream().map(item -> item instanceof ScalarNode scalar ? scalar.getValue() : ""));
        }
        String text = value instanceof ScalarNode scalar ? scalar.getValue() : "";
        return text.isEmpty() || PLAIN.matcher(text).matches() ? text : quoted(text);
    }

    private static String list(Stream<String> items) {
        return items.map(SmpSection::quoted).collect(Collectors.joining(", ", "[", "]"));
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "''") + "'";
    }
}
