package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Command;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads an entry that only narrows integer parameters of a known command. */
final class LimitEntries {
    private static final Set<String> PARAM_KEYS = Set.of("min", "max", "type");

    private LimitEntries() {}

    static boolean onlyNarrows(Element entry, CommandSpec known) {
        return entry.entries().stream().allMatch(key -> key.key().equals("params") || Settling.KEYS.contains(key.key()))
                && !entry.get("params").entries().isEmpty()
                && entry.get("params").entries().stream().allMatch(param -> isLimit(param, known));
    }

    static CommandSpec narrow(Element entry, CommandSpec known) {
        Map<String, ParamSpec> narrowed = new HashMap<>();
        for (Element limit : entry.get("params").entries()) {
            ParamSpec param = CommandEntries.param(limit, limit.key(), known);
            if (narrowed.put(param.name(), param.with(narrow(limit, param.domain()))) != null) {
                throw limit.problem(param.name() + " is given twice; keep one");
            }
        }
        return known.with(known.params().stream()
                .map(param -> narrowed.getOrDefault(param.name(), param))
                .toList());
    }

    /** It may repeat the type. With a type that is news, it defines the parameter, as part of a whole command. */
    private static boolean isLimit(Element entry, CommandSpec known) {
        boolean isInteger = known.params().stream()
                .anyMatch(param -> param.name().equals(Command.normalise(entry.key()))
                        && param.domain().type() == ParamType.INTEGER);
        Element type = entry.get("type");
        return (entry.get("min").isPresent() || entry.get("max").isPresent())
                && entry.entries().stream().allMatch(key -> PARAM_KEYS.contains(key.key()))
                && (!type.isPresent() || (isInteger && type.isWord("integer")));
    }

    private static Domain narrow(Element limit, Domain earlier) {
        if (earlier.type() != ParamType.INTEGER) {
            throw limit.problem((limit.get("min").isPresent() ? "min" : "max") + " is for the type integer, which "
                    + limit.key() + " does not have; remove it");
        }
        long min = Math.max(earlier.min(), limit.get("min").number(Long.MIN_VALUE));
        long max = Math.min(earlier.max(), limit.get("max").number(Long.MAX_VALUE));
        Domain range = new Domain(ParamType.INTEGER, min, max, List.of());
        List<String> choices = earlier.choices().stream()
                .filter(choice -> range.canonical(choice) != null)
                .toList();
        if (min > max || (choices.isEmpty() && !earlier.choices().isEmpty())) {
            throw limit.problem("no value fits these limits of " + limit.key() + ", which takes " + earlier.describe());
        }
        return new Domain(ParamType.INTEGER, min, max, choices);
    }
}
