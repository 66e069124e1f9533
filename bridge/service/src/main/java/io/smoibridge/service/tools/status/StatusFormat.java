package io.smoibridge.service.tools.status;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Figures for people, short enough for one screen. */
final class StatusFormat {
    private static final int MOST_LISTED = 12;

    private StatusFormat() {}

    static String number(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** In the largest unit of which there are two. */
    static String duration(Duration time) {
        if (time.toMinutes() < 2) {
            return time.toSeconds() + " s";
        }
        if (time.toHours() < 2) {
            return time.toMinutes() + " min";
        }
        return time.toDays() < 2 ? time.toHours() + " h" : time.toDays() + " days";
    }

    /** Such as {@code smoi.requests/0,2}. */
    static String partitions(String topic, List<Integer> numbers) {
        return topic + "/"
                + numbers.stream()
                        .sorted()
                        .limit(MOST_LISTED)
                        .map(String::valueOf)
                        .collect(Collectors.joining(","))
                + (numbers.size() > MOST_LISTED ? " and " + (numbers.size() - MOST_LISTED) + " more" : "");
    }
}
