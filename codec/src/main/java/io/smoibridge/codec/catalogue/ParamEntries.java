package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.catalogue.ParamSpec.Multiplicity;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.text.Printable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code params} of one command in a catalogue file. */
final class ParamEntries {
    private static final String[] KEYS = {
        "type",
        "summary",
        "required",
        "secret",
        "min",
        "max",
        "min-length",
        "max-length",
        "values",
        "list",
        "range",
        "max-values"
    };

    private ParamEntries() {}

    static Map<String, ParamSpec> read(Element section) {
        Map<String, ParamSpec> params = new LinkedHashMap<>();
        for (Element entry : section.entries()) {
            ParamSpec param = param(entry);
            if (params.put(param.name(), param) != null) {
                throw entry.problem(param.name() + " is given twice; keep one");
            }
        }
        return params;
    }

    /** A value or a list of values, each checked and in its one spelling. */
    static List<String> values(Element list, Domain domain) {
        List<String> values = new ArrayList<>();
        for (Element item : list.items()) {
            String value = domain.canonical(item.text());
            if (value == null) {
                throw item.problem("'" + Printable.excerpt(item.text()) + "' " + domain.flaw(item.text()) + "; give "
                        + domain.describe());
            }
            values.add(value);
        }
        return List.copyOf(values);
    }

    static String notAName(String text) {
        return "'" + Printable.excerpt(text)
                + "' is not a parameter name; use at most 16 letters, digits and underscores";
    }

    private static ParamSpec param(Element entry) {
        String name = Command.normalise(entry.key());
        if (!Command.isParameterName(name)) {
            throw entry.problem(notAName(entry.key()));
        }
        entry.withKeys(KEYS);
        Domain domain = domain(entry);
        return new ParamSpec(
                name,
                entry.get("summary").prose(""),
                entry.get("required").flag(false),
                entry.get("secret").flag(false),
                domain,
                multiplicity(entry, domain));
    }

    private static Domain domain(Element entry) {
        ParamType type = entry.get("type").choice(ParamType.values());
        boolean integer = type == ParamType.INTEGER;
        refuseUnless(integer, entry, "is for the type integer; remove it, or limit the length", "min", "max");
        refuseUnless(type.hasLength(), entry, "is for text, digits and words; remove it", "min-length", "max-length");
        long min = entry.get(integer ? "min" : "min-length").number(Long.MIN_VALUE);
        long max = entry.get(integer ? "max" : "max-length").number(Long.MAX_VALUE);
        if (min > max || (!integer && max < 1)) {
            throw entry.problem("no value fits the limits of " + entry.key() + "; raise the upper one");
        }
        return new Domain(type, min, max, values(entry.get("values"), new Domain(type, min, max, List.of())));
    }

    private static Multiplicity multiplicity(Element entry, Domain domain) {
        boolean list = entry.get("list").flag(false);
        boolean range = entry.get("range").flag(false);
        boolean countable = domain.type() == ParamType.INTEGER || domain.type().isDigits();
        if (range && (!countable || !domain.choices().isEmpty())) {
            throw entry.get("range").problem("range is for integers and digits without a list of values; remove it");
        }
        refuseUnless(list || range, entry, "needs list: true or range: true", "max-values");
        long maxValues = entry.get("max-values").number(Multiplicity.DEFAULT_MAX_VALUES);
        if (maxValues < 1) {
            throw entry.get("max-values").problem("max-values must be at least 1");
        }
        return new Multiplicity(list, range, maxValues);
    }

    private static void refuseUnless(boolean allowed, Element entry, String problem, String... keys) {
        for (String key : keys) {
            if (!allowed && entry.get(key).isPresent()) {
                throw entry.get(key).problem(key + " " + problem);
            }
        }
    }
}
