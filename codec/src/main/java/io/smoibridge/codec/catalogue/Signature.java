package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Value;
import io.smoibridge.codec.text.Printable;
import io.smoibridge.codec.text.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The parameters of a catalogued command and the rules between them. */
record Signature(List<ParamSpec> params, List<Rule> rules) {
    /** Typed values in the catalogue's order, so that equal requests give equal MML. */
    Map<String, Value> bind(String command, Map<String, Value> given) {
        Map<String, Value> bound = new LinkedHashMap<>();
        ParamSpec missing = null;
        for (ParamSpec param : params) {
            Value value = given.get(param.name());
            if (value != null) {
                bound.put(param.name(), param.bind(value));
            } else if (param.required() && missing == null) {
                missing = param;
            }
        }
        // A misspelt name also leaves a parameter missing, and is the more useful thing to hear about.
        if (bound.size() < given.size()) {
            given.keySet().stream()
                    .filter(name -> !bound.containsKey(name))
                    .findFirst()
                    .ifPresent(name -> {
                        throw unknown(command, name);
                    });
        }
        if (missing != null) {
            throw new InvalidCommandException(missing.name() + " is missing; give " + missing.accepts());
        }
        for (Rule rule : rules) {
            rule.check(given);
        }
        return bound;
    }

    private InvalidCommandException unknown(String command, String name) {
        List<String> names = params.stream().map(ParamSpec::name).toList();
        String mend = Spelling.nearest(name, names)
                .map(near -> "did you mean " + near + "?")
                .orElse(names.isEmpty() ? "it takes none" : "it takes " + String.join(", ", names));
        return new InvalidCommandException(command + " has no parameter '" + Printable.excerpt(name) + "'; " + mend);
    }
}
