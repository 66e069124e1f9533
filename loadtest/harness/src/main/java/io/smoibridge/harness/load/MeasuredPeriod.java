package io.smoibridge.harness.load;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** Gathers each command's figures for the time after the warm-up. For one thread. Times are microseconds since the start. */
final class MeasuredPeriod {
    private static final class Replies {
        final Histogram latency = new Histogram(3);
        long errors;
        long inPeriod;
    }

    private final Map<String, Replies> byCommand = new HashMap<>();
    private final Histogram latency = new Histogram(3);
    private final long start;
    private final long end;
    private long inPeriod;

    MeasuredPeriod(Plan plan) {
        start = MICROSECONDS.convert(plan.warmUp());
        end = MICROSECONDS.convert(plan.total());
    }

    boolean isWarmUp(long due) {
        return due < start;
    }

    void add(String command, long due, long now, boolean error) {
        Replies replies = repliesTo(command);
        if (!isWarmUp(due)) {
            latency.recordValue(now - due);
            replies.latency.recordValue(now - due);
            replies.errors += error ? 1 : 0;
        }
        if (now >= start && now < end) {
            inPeriod++;
            replies.inPeriod++;
        }
    }

    Histogram latency() {
        return latency;
    }

    double throughput() {
        return perSecond(inPeriod);
    }

    /** In the order of the commands' names. */
    List<CommandFigures> commands(Map<String, Long> sent) {
        return sent.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(each -> {
                    Replies replies = repliesTo(each.getKey());
                    return new CommandFigures(
                            each.getKey(),
                            each.getValue(),
                            replies.errors,
                            perSecond(replies.inPeriod),
                            replies.latency);
                })
                .toList();
    }

    private Replies repliesTo(String command) {
        return byCommand.computeIfAbsent(command, first -> new Replies());
    }

    private double perSecond(long replies) {
        return replies * 1e6 / (end - start);
    }
}
