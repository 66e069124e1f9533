package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.codec.text.Printable;
import java.util.LinkedHashMap;
import java.util.Map;

/** Binds the parameters of a command that no catalogue describes. */
final class Untyped {
    private Untyped() {}

    static Map<String, Value> bind(Map<String, Value> given) {
        Map<String, Value> bound = new LinkedHashMap<>();
        given.forEach((name, value) -> bound.put(name, bind(name, value)));
        return bound;
    }

    /** A plain decimal goes bare, as an amount must. With a leading zero it is a string of digits, and is quoted. */
    private static Value bind(String name, Value value) {
        if (!Command.isParameterName(name)) {
            throw new InvalidCommandException("'" + Printable.excerpt(name) + "' is not a parameter name; "
                    + "use at most 16 letters, digits and underscores");
        }
        if (value instanceof Value.Text text) {
            return text.text().equals(Numbers.canonical(text.text())) ? new Value.Bare(text.text()) : value;
        }
        if (value instanceof Value.Bare) {
            return value;
        }
        throw new InvalidCommandException(
                name + " is a list or range, which only a catalogue entry can allow; give a single value");
    }
}
