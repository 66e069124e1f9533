package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Command;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The tags and settle rules of a catalogue. Their entries are kept and read again after each file, since a later file
 * may replace a command that they rest on, or make a parameter secret.
 */
record Settling(
        Map<String, Element> tagEntries,
        Map<String, Element> ruleEntries,
        Map<String, WriteTag> tags,
        Map<String, SettleRule> rules) {

    static final Settling NONE = new Settling(Map.of(), Map.of(), Map.of(), Map.of());

    static final Set<String> KEYS = Set.of("tag", "settle", SiteNames.KEY);

    /** Whether a command's entry only adds to an earlier one. */
    static boolean isAddition(Element entry) {
        return !entry.entries().isEmpty() && entry.entries().stream().allMatch(key -> KEYS.contains(key.key()));
    }

    Settling with(Element section, Map<String, CommandSpec> commands, Set<String> secretNames) {
        Settling next = new Settling(
                new LinkedHashMap<>(tagEntries), new LinkedHashMap<>(ruleEntries), new HashMap<>(), new HashMap<>());
        for (Element entry : section.entries()) {
            String name = Command.normalise(entry.key());
            if (!commands.containsKey(name)) {
                throw entry.unknown("command", entry.key(), commands.keySet());
            }
            keep(next.tagEntries, name, entry.get("tag"));
            keep(next.ruleEntries, name, entry.get("settle"));
        }
        commands.forEach((name, write) -> {
            Element tag = next.tagEntries.get(name);
            if (tag != null) {
                next.tags.put(name, TagEntries.read(tag, write, secretNames));
            }
            Element rule = next.ruleEntries.get(name);
            if (rule != null) {
                next.rules.put(name, new SettleEntries(rule, write, secretNames).read(next.tags.get(name), commands));
            }
        });
        return next;
    }

    private static void keep(Map<String, Element> entries, String command, Element entry) {
        if (entry.isPresent()) {
            entries.put(command, entry);
        }
    }
}
