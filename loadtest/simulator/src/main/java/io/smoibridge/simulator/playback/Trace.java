package io.smoibridge.simulator.playback;

import io.smoibridge.codec.text.Printable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file that {@code --trace} has written, as the events of each connection. */
record Trace(List<List<Event>> connections) {
    private static final Pattern LINE =
            Pattern.compile("(\\d{1,9}\\.\\d{3}) c(\\d{1,9}) (?:([<>]) (.*)|(hung up)|opened|closed: .*)");
    private static final Pattern ESCAPE = Pattern.compile("\\\\x(\\p{XDigit}{2})");
    private static final Pattern VERSION = Pattern.compile("# smoi-trace/(\\d+)");

    enum Kind {
        FROM_CLIENT,
        FROM_SMP,
        HANG_UP
    }

    /** @param bytes one in each character */
    record Event(int line, long millis, Kind kind, String bytes) {}

    /** Throws {@link IllegalArgumentException}, which names the line. */
    static Trace parse(String text) {
        Map<String, List<Event>> connections = new LinkedHashMap<>();
        List<String> lines = text.lines().toList();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1);
            Matcher version = VERSION.matcher(line);
            if (version.lookingAt() && !version.group(1).equals("1")) {
                throw new IllegalArgumentException(
                        "the trace has version " + version.group(1) + ", and this release reads version 1");
            }
            if (line.isBlank() || line.startsWith("#")) {
                continue;
            }
            Matcher fields = LINE.matcher(line.stripTrailing());
            if (!fields.matches()) {
                throw new IllegalArgumentException(
                        "line " + number + " is not a line of a trace: " + Printable.excerpt(line));
            }
            List<Event> events = connections.computeIfAbsent(fields.group(2), first -> new ArrayList<>());
            long millis = Long.parseLong(fields.group(1).replace(".", ""));
            if (fields.group(5) != null) {
                events.add(new Event(number, millis, Kind.HANG_UP, ""));
            } else if (fields.group(3) != null) {
                events.add(new Event(
                        number,
                        millis,
                        fields.group(3).equals(">") ? Kind.FROM_CLIENT : Kind.FROM_SMP,
                        unescaped(fields.group(4))));
            }
        }
        if (connections.isEmpty()) {
            throw new IllegalArgumentException("the trace holds no connection");
        }
        return new Trace(List.copyOf(connections.values()));
    }

    private static String unescaped(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(
                        escape -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
    }
}
