package io.smoibridge.simulator.prepaid;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A command's parameters, read by type. What does not fit is refused by name, without its value. */
public final class Params {
    private static final int MAX_NUMBER_LENGTH = 20;

    private final Map<String, Value> values;

    public Params(Command command) {
        values = command.params();
    }

    /** The text of a single value, whatever its type; null if it is absent, a list or a range. */
    public @Nullable String peek(String name) {
        return textOf(values.get(name));
    }

    public Set<String> names() {
        return values.keySet();
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    String text(String name) {
        return single(name, required(name));
    }

    String msisdn() {
        return phoneNumber("MSISDN");
    }

    String phoneNumber(String name) {
        return phoneNumber(name, required(name));
    }

    static String phoneNumber(String name, Value value) {
        String text = single(name, value);
        if (text.length() > MAX_NUMBER_LENGTH || !isDigits(text)) {
            throw wrong(name, "must be 1 to " + MAX_NUMBER_LENGTH + " digits");
        }
        return text;
    }

    String digits(String name) {
        String text = text(name);
        if (!isDigits(text)) {
            throw wrong(name, "must be digits");
        }
        return text;
    }

    long number(String name, long min, long max) {
        String text = text(name);
        boolean based = text.length() > 2 && text.charAt(1) == '\'';
        int radix = based ? radix(text.charAt(0)) : 10;
        long number;
        try {
            number = Long.parseLong(text, based ? 2 : 0, text.length(), radix);
        } catch (NumberFormatException e) {
            throw wrong(name, "must be an integer");
        }
        if (number < min || number > max || text.charAt(0) == '+') {
            throw wrong(name, "is out of range");
        }
        return number;
    }

    long number(String name, long min, long max, long absent) {
        return has(name) ? number(name, min, max) : absent;
    }

    /** The items of a list, or the value alone. */
    List<Value> items(String name) {
        Value value = required(name);
        return value instanceof Value.ValueList list ? list.items() : List.of(value);
    }

    static String single(String name, Value value) {
        String text = textOf(value);
        if (text == null) {
            throw wrong(name, "takes a single value");
        }
        return text;
    }

    static Refusal wrong(String name, String problem) {
        return new Refusal(Retn.BAD_PARAMETER, "Parameter " + name + " " + problem + ".");
    }

    static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }

    private Value required(String name) {
        Value value = values.get(name);
        if (value == null) {
            throw wrong(name, "is missing");
        }
        return value;
    }

    private static @Nullable String textOf(@Nullable Value value) {
        if (value instanceof Value.Bare bare) {
            return bare.text().regionMatches(true, 0, "N'", 0, 2) ? bare.text().substring(2) : bare.text();
        }
        return value instanceof Value.Text text ? text.text() : null;
    }

    private static int radix(char prefix) {
        return switch (Character.toUpperCase(prefix)) {
            case 'B' -> 2;
            case 'O' -> 8;
            case 'D' -> 10;
            case 'H' -> 16;
            default -> 0;
        };
    }
}
