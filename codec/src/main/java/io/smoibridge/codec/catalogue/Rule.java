package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Value;
import java.util.List;
import java.util.Map;

/**
 * Parameters that are needed or forbidden according to the value of another.
 *
 * @param values canonical
 * @param negated whether the rule holds when the subject has none of the values, or is left out
 */
record Rule(ParamSpec subject, List<String> values, boolean negated, List<String> require, List<String> forbid) {
    void check(Map<String, Value> given) {
        Value value = given.get(subject.name());
        if ((value != null && values.contains(subject.canonical(value))) == negated) {
            return;
        }
        for (String name : require) {
            if (!given.containsKey(name)) {
                throw new InvalidCommandException(name + " is missing; it is needed " + condition());
            }
        }
        for (String name : forbid) {
            if (given.containsKey(name)) {
                throw new InvalidCommandException(name + " is not allowed " + condition() + "; leave it out");
            }
        }
    }

    String describe() {
        String give = require.isEmpty() ? "" : ", give " + String.join(", ", require);
        String omit =
                forbid.isEmpty() ? "" : (give.isEmpty() ? "," : " and") + " leave out " + String.join(", ", forbid);
        String condition = condition();
        return Character.toUpperCase(condition.charAt(0)) + condition.substring(1) + give + omit + ".";
    }

    private String condition() {
        return (negated ? "unless " : "when ") + subject.name() + " is " + String.join(" or ", values);
    }
}
