package io.smoibridge.harness.load.traffic;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.harness.load.Traffic;
import io.smoibridge.harness.load.report.Figures;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The share of each command in the traffic. Immutable. */
public final class Mix {
    private static final Pattern PART = Pattern.compile("\\s*([a-z-]+)\\s*(?:=\\s*(\\d{1,6})\\s*)?");

    private final Operation[] operations;
    private final int[] weights;
    private final int total;

    private Mix(Map<Operation, Integer> parts) {
        operations = parts.keySet().toArray(Operation[]::new);
        weights = parts.values().stream().mapToInt(Integer::intValue).toArray();
        total = IntStream.of(weights).sum();
    }

    /** Reads a text such as {@code query=80,top-up=20}, or throws {@link IllegalArgumentException}. */
    public static Mix parse(String text) {
        Map<Operation, Integer> parts = new EnumMap<>(Operation.class);
        for (String part : text.toLowerCase(Locale.ROOT).split(",", -1)) {
            Matcher match = PART.matcher(part);
            if (!match.matches()) {
                throw new IllegalArgumentException("give commands with whole weights, such as query=80,top-up=20");
            }
            int weight = match.group(2) == null ? 1 : Integer.parseInt(match.group(2));
            if (parts.put(named(match.group(1)), weight) != null) {
                throw new IllegalArgumentException(match.group(1) + " is given twice");
            }
        }
        parts.values().removeIf(weight -> weight == 0);
        if (parts.isEmpty()) {
            throw new IllegalArgumentException("give one command a weight above 0");
        }
        return new Mix(parts);
    }

    public boolean hasWrites() {
        return Stream.of(operations).anyMatch(operation -> operation != Operation.QUERY);
    }

    /** The same seed gives the same commands for the same subscribers. */
    public Traffic over(Keys keys, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return (id, sequence) -> pick(random.nextInt(total)).request(id, keys.pick(random.nextDouble()));
    }

    private Operation pick(int lot) {
        int i = 0;
        for (int reach = weights[0]; reach <= lot; reach += weights[i]) {
            i++;
        }
        return operations[i];
    }

    private static Operation named(String label) {
        return Stream.of(Operation.values())
                .filter(operation -> operation.label().equals(label))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no command " + Printable.excerpt(label)
                        + "; the commands are "
                        + Stream.of(Operation.values()).map(Operation::label).collect(Collectors.joining(", "))));
    }

    @Override
    public String toString() {
        return IntStream.range(0, operations.length)
                .mapToObj(i -> String.format(
                        Locale.ROOT, "%s %s%%", operations[i].label(), Figures.of(100.0 * weights[i] / total)))
                .collect(Collectors.joining(", "));
    }
}
