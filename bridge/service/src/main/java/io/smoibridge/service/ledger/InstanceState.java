package io.smoibridge.service.ledger;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a person should know of an instance, beyond what Kafka shows. Times are in epoch milliseconds, and 0 for never.
 *
 * @param failingSince since when it cannot use the SMP
 * @param capped the routes that it holds for their {@code route-sum}
 * @param rejected its {@code REJECTED} replies of the last {@link #RECENT}, by their code
 */
public record InstanceState(
        long pausedSince, long failingSince, List<String> capped, Map<String, Long> rejected, boolean reloadFailed) {
    public static final InstanceState CALM = new InstanceState(0, 0, List.of(), Map.of(), false);
    public static final Duration RECENT = Duration.ofMinutes(10);

    /** A request that has waited for longer needs a person's attention. */
    public static final Duration LONG_WAIT = Duration.ofSeconds(15);

    private static final Map<String, String> GUARDS =
            Map.of("CAPPED", "Caps have", "REFUSED", "Refuse rules have", "KEY_IN_DOUBT", "Open doubts have");
    private static final int MOST_ROUTES = 4;

    static InstanceState parse(String text) {
        Map<String, Long> rejected = new TreeMap<>();
        Pattern.compile("([A-Z_]+):(\\d{1,18})")
                .matcher(field(text, "rejected=(\\S+)", ""))
                .results()
                .forEach(count -> rejected.put(count.group(1), Long.parseLong(count.group(2))));
        return new InstanceState(
                Long.parseLong(field(text, "paused=(\\d{1,18})", "0")),
                Long.parseLong(field(text, "failing=(\\d{1,18})", "0")),
                Stream.of(field(text, "capped=(\\S+)", "").split(",", -1))
                        .filter(route -> !route.isEmpty())
                        .toList(),
                rejected,
                text.contains(" reload=failed"));
    }

    String text() {
        return (pausedSince == 0 ? "" : " paused=" + pausedSince)
                + (reloadFailed ? " reload=failed" : "")
                + (failingSince == 0 ? "" : " failing=" + failingSince)
                + (capped.isEmpty()
                        ? ""
                        : capped.stream().limit(MOST_ROUTES).collect(Collectors.joining(",", " capped=", "")))
                + (rejected.isEmpty()
                        ? ""
                        : rejected.entrySet().stream()
                                .map(count -> count.getKey() + ":" + count.getValue())
                                .collect(Collectors.joining(",", " rejected=", "")));
    }

    /** As one instance that has done all that both have. */
    public InstanceState plus(InstanceState other) {
        Map<String, Long> both = new TreeMap<>(rejected);
        other.rejected.forEach((code, count) -> both.merge(code, count, Long::sum));
        return new InstanceState(
                earlier(pausedSince, other.pausedSince),
                earlier(failingSince, other.failingSince),
                Stream.concat(capped.stream(), other.capped.stream()).distinct().toList(),
                both,
                reloadFailed || other.reloadFailed);
    }

    /** What the guards have stopped, in sentences. */
    public List<String> stopped() {
        return Stream.concat(
                        capped.stream()
                                .map(route -> "The route " + route
                                        + " has passed a route-sum, so some or all of its requests wait."),
                        rejected.entrySet().stream()
                                .filter(count -> GUARDS.containsKey(count.getKey()))
                                .map(count -> String.format(
                                        Locale.ROOT,
                                        "%s turned away %,d request%s in the last %d minutes.",
                                        GUARDS.get(count.getKey()),
                                        count.getValue(),
                                        count.getValue() == 1 ? "" : "s",
                                        RECENT.toMinutes())))
                .toList();
    }

    private static long earlier(long one, long other) {
        return one == 0 || other == 0 ? one + other : Math.min(one, other);
    }

    private static String field(String text, String pattern, String absent) {
        Matcher found = Pattern.compile(" " + pattern).matcher(text);
        return found.find() ? found.group(1) : absent;
    }
}
