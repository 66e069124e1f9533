package io.smoibridge.service.config;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * The whole file, or one route, under dotted keys. A bad value is reported and then treated as absent, so reading goes
 * on and finds the other problems too.
 */
final class ConfigSection implements SettingValues {
    private static final int MAX_KEYS = 2_000;
    private static final int MAX_KEY_LENGTH = 200;

    private record Entry(int line, Node value) {}

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Set<String> known = new LinkedHashSet<>();
    private final Map<String, ConfigSnapshot.Value> values = new LinkedHashMap<>();
    private final String label;
    private final int firstLine;
    private final Placeholders placeholders;
    private final Problems problems;

    ConfigSection(MappingNode file, Placeholders placeholders, Problems problems) {
        this(file, "", Problems.NO_LINE, placeholders, problems);
    }

    private ConfigSection(MappingNode node, String label, int firstLine, Placeholders placeholders, Problems problems) {
        this.label = label;
        this.firstLine = firstLine;
        this.placeholders = placeholders;
        this.problems = problems;
        flatten("", node, new LinkedHashMap<>());
    }

    @Override
    public <T> Optional<T> find(Setting<T> setting) {
        if (setting.type().kind() == Type.Kind.ITEMS) {
            return read(setting);
        }
        known.add(setting.key());
        Entry entry = entries.get(setting.key());
        try {
            Optional<T> value =
                    entry == null ? Optional.empty() : Values.read(entry.value(), setting.type(), placeholders);
            if (value.isEmpty() && setting.required()) {
                error(setting.key(), "is required; give " + setting.type().expected());
            }
            Object inForce = value.isPresent() || setting.fallback() == null
                    ? value.orElse(null)
                    : setting.type().parse(setting.fallback());
            values.put(
                    setting.key(),
                    new ConfigSnapshot.Value(inForce, setting.isLive(), entry == null ? 0 : entry.line()));
            return value;
        } catch (IllegalArgumentException e) {
            error(setting.key(), String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    /** Reads each mapping under the setting's key, for {@link #find} to give. There may be none. */
    <T> void readItems(Setting<List<T>> setting, Function<ConfigSection, T> reader) {
        Entry entry = entries.get(setting.key());
        boolean none = entry == null
                || Values.isEmpty(entry.value())
                || (entry.value() instanceof SequenceNode list
                        && list.getValue().isEmpty());
        known.add(setting.key());
        List<T> read = none
                ? List.of()
                : items(setting.key()).stream()
                        .filter(item -> item.firstLine != Problems.NO_LINE)
                        .map(reader)
                        .toList();
        values.put(setting.key(), new ConfigSnapshot.Value(read, setting.isLive(), entry == null ? 0 : entry.line()));
    }

    @SuppressWarnings("unchecked") // It was stored under the same setting.
    private <T> Optional<T> read(Setting<T> setting) {
        return Optional.ofNullable(values.get(setting.key())).map(value -> (T) value.parsed());
    }

    /** For a guard, which an unset variable must not switch off or widen. */
    void refuseBlank(Setting<?> setting) {
        if (has(setting.key()) && isBlank(setting)) {
            error(setting.key(), "is empty; give " + setting.type().expected() + ", or remove it");
        }
    }

    /** Whether no value is given, as opposed to a good or a bad one. */
    boolean isBlank(Setting<?> setting) {
        Entry entry = entries.get(setting.key());
        try {
            return entry == null
                    || Values.read(entry.value(), setting.type(), placeholders).isEmpty();
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** The mappings listed under a key. Without any, there is one that leaves everything at its default. */
    List<ConfigSection> items(String key) {
        known.add(key);
        Entry entry = entries.get(key);
        List<ConfigSection> items = new ArrayList<>();
        if (entry != null
                && entry.value() instanceof SequenceNode list
                && !list.getValue().isEmpty()) {
            for (Node item : list.getValue()) {
                String name = label + key + "[" + (items.size() + 1) + "]";
                if (item instanceof MappingNode mapping) {
                    items.add(new ConfigSection(mapping, name + ".", YamlFile.line(item), placeholders, problems));
                } else {
                    problems.error(YamlFile.line(item), name, "give settings as 'key: value'");
                }
            }
        } else if (entry != null) {
            error(key, "give a list, with '- ' before each item, or remove it");
        }
        if (items.isEmpty()) {
            MappingNode empty = new MappingNode(Tag.MAP, List.of(), FlowStyle.AUTO);
            items.add(new ConfigSection(empty, key + "[1].", Problems.NO_LINE, placeholders, problems));
        }
        return items;
    }

    List<String> keysUnder(String prefix) {
        return entries.keySet().stream().filter(key -> key.startsWith(prefix)).toList();
    }

    /** As it stands in the file, with its placeholders. */
    Node unfilled(String key) {
        return requireNonNull(entries.get(key)).value();
    }

    boolean has(String key) {
        return entries.containsKey(key);
    }

    /** Relative paths start at the configuration file's folder. */
    Path resolve(Path path) {
        return placeholders.folder().resolve(path).normalize();
    }

    ConfigSnapshot snapshot() {
        return placeholders.snapshot();
    }

    /** Passes on what has been read, each under the prefix and its key. */
    void recordValues(String prefix) {
        values.forEach((key, value) -> snapshot().found(prefix + key, value));
    }

    String name(String key) {
        return label + key;
    }

    void error(String key, String mend) {
        problems.error(line(key), name(key), mend);
    }

    void warning(String key, String mend) {
        problems.warning(line(key), name(key), mend);
    }

    /** Reports each key that nothing has asked for, so it comes last. */
    void refuseUnknownKeys() {
        entries.forEach((key, entry) -> {
            if (known.contains(key)) {
                return;
            }
            if (known.stream().anyMatch(other -> key.startsWith(other + "."))) {
                error(key, "is out of place; check the indentation, and that a list has '- ' before each item");
            } else if (known.stream().noneMatch(other -> other.startsWith(key + "."))) {
                error(key, "no such setting; " + suggestion(key));
            } else if (!Values.isEmpty(entry.value())) {
                error(key, "is a group; indent its settings below it, each as 'key: value'");
            }
        });
    }

    private String suggestion(String key) {
        String plain = key.toLowerCase(Locale.ROOT).replace('_', '-');
        String lastWord = "." + plain.substring(plain.lastIndexOf('.') + 1);
        return Spelling.nearest(plain, known)
                .or(() -> known.stream()
                        .filter(other -> ("." + other).endsWith(lastWord))
                        .findFirst())
                .map(near -> "did you mean " + near + "?")
                .orElse("docs/configuration.md lists them all");
    }

    private int line(String key) {
        Entry entry = entries.get(key);
        return entry == null ? firstLine : entry.line();
    }

    private void flatten(String prefix, MappingNode mapping, Map<String, Integer> seen) {
        for (NodeTuple pair : mapping.getValue()) {
            int line = YamlFile.line(pair.getKeyNode());
            // Aliases can make a small file endless.
            if (prefix.length() > MAX_KEY_LENGTH || seen.size() > MAX_KEYS) {
                throw problems.fatal(line, "nested too deep, or has over " + MAX_KEYS + " keys");
            }
            if (!(pair.getKeyNode() instanceof ScalarNode name)) {
                throw problems.fatal(line, "a key must be a plain word");
            }
            // In "password:abc" the value is part of the key, and must not be shown.
            String word = name.getValue().split("[:=]", -1)[0];
            String key = prefix + word;
            Integer earlier = seen.putIfAbsent(key, line);
            if (!word.equals(name.getValue())) {
                problems.error(line, name(key), "write 'key: value', with a blank after the colon");
            } else if (earlier != null) {
                problems.error(line, name(key), "is also given on line " + earlier + "; keep one");
            } else if (pair.getValueNode() instanceof MappingNode inner && !key.endsWith("password")) {
                flatten(key + ".", inner, seen);
            } else {
                entries.put(key, new Entry(line, pair.getValueNode()));
            }
        }
    }
}
