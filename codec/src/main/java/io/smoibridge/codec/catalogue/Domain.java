package io.smoibridge.codec.catalogue;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The single values that a parameter accepts.
 *
 * @param min the least value of an integer, and the least length of anything else
 * @param choices canonical; empty if any value will do
 */
record Domain(ParamType type, long min, long max, List<String> choices) {
    /** The value in its one spelling, or null if it is not accepted. */
    @Nullable
    String canonical(String text) {
        String value = type.canonical(text);
        if (value == null) {
            return null;
        }
        long size = type == ParamType.INTEGER ? Long.parseLong(value) : value.codePointCount(0, value.length());
        return size >= min && size <= max && (choices.isEmpty() || choices.contains(value)) ? value : null;
    }

    /** Says why a value is not accepted, without showing it. */
    String flaw(String text) {
        if (type.canonical(text) == null) {
            return type == ParamType.INTEGER || type.isDigits() ? Numbers.flaw(text) : "has the wrong form";
        }
        if (!choices.isEmpty()) {
            return "is not one of its choices";
        }
        return type == ParamType.INTEGER ? "is out of range" : "has the wrong length";
    }

    String describe() {
        if (!choices.isEmpty()) {
            return "one of " + String.join(", ", choices);
        }
        boolean hasMin = min != Long.MIN_VALUE;
        boolean hasMax = max != Long.MAX_VALUE;
        if (!hasMin && !hasMax) {
            return type.description();
        }
        String both = min == max ? "exactly " + min : min + " to " + max;
        String bounds = hasMin && hasMax ? both : hasMin ? "at least " + min : "at most " + max;
        return type.description() + ", " + bounds + (type == ParamType.INTEGER ? "" : " long");
    }
}
