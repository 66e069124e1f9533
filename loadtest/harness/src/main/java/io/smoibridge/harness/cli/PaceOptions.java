package io.smoibridge.harness.cli;

import io.smoibridge.harness.load.Pace;
import io.smoibridge.harness.load.Plan;
import io.smoibridge.harness.load.report.Figures;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** How fast and how long {@code run} sends. */
final class PaceOptions {
    private static final int DEFAULT_RATE = 1_000;
    private static final int MAX_RATE = 1_000_000;
    private static final Duration LONGEST = Duration.ofHours(24);
    private static final Pattern RAMP = Pattern.compile("(\\d{1,9})\\.\\.(\\d{1,9})");

    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Requests a second, whether or not replies keep up. The embedded stack's default is "
                    + DEFAULT_RATE + ".")
    private @Nullable Integer rate;

    @Option(names = "--ramp", paramLabel = "FROM..TO", description = "A rate that changes evenly, such as 100..5000.")
    private @Nullable String ramp;

    @Option(names = "--flat-out", description = "As fast as replies come.")
    private boolean flatOut;

    @Option(names = "--outstanding", paramLabel = "N", description = "The most unanswered requests of --flat-out.")
    private int outstanding = 5_000;

    @Option(names = "--warm-up", paramLabel = "TIME", defaultValue = "10s", description = "Sent, but not measured.")
    private Duration warmUp = Duration.ofSeconds(10);

    @Option(names = "--duration", paramLabel = "TIME", defaultValue = "30s", description = "Measured, after that.")
    private Duration duration = Duration.ofSeconds(30);

    @Option(
            names = "--reply-timeout",
            paramLabel = "TIME",
            defaultValue = "30s",
            description = "Gives up when no reply has come for this long.")
    private Duration replyTimeout = Duration.ofSeconds(30);

    boolean isChosen() {
        return rate != null || ramp != null || flatOut;
    }

    Plan plan(CommandSpec command) {
        Usage.requireRange(command, "--warm-up", warmUp, Duration.ZERO, LONGEST);
        Usage.requireRange(command, "--duration", duration, Duration.ofSeconds(1), LONGEST);
        Usage.requireRange(command, "--reply-timeout", replyTimeout, Duration.ofSeconds(1), LONGEST);
        Plan plan = new Plan(pace(command), warmUp, duration, replyTimeout);
        Usage.require(
                command,
                plan.scheduled() <= Plan.MAX_REQUESTS,
                "A run sends at most " + Figures.of(Plan.MAX_REQUESTS) + " requests. Lower the rate or the duration.");
        return plan;
    }

    static String describe(Plan plan) {
        String time = " for " + Figures.of(plan.duration())
                + (plan.warmUp().isZero() ? "" : ", after a warm-up of " + Figures.of(plan.warmUp()));
        if (plan.pace() instanceof Pace.OpenLoop rates) {
            String to = rates.to() == rates.from() ? "" : " to " + Figures.of(rates.to());
            return Figures.of(rates.from()) + to + " a second" + time;
        }
        return "flat out, " + Figures.of(((Pace.FlatOut) plan.pace()).outstanding()) + " outstanding," + time;
    }

    private Pace pace(CommandSpec command) {
        long chosen = Stream.of(rate != null, ramp != null, flatOut)
                .filter(given -> given)
                .count();
        Usage.require(command, chosen <= 1, "Give only one of --rate, --ramp and --flat-out.");
        Usage.require(command, flatOut || !Usage.isGiven(command, "--outstanding"), "--outstanding needs --flat-out.");
        if (flatOut) {
            Usage.requireRange(command, "--outstanding", outstanding, 1, 1_000_000);
            return Pace.flatOut(outstanding);
        }
        if (ramp == null) {
            return Pace.steady(checked(command, "--rate", rate == null ? DEFAULT_RATE : rate));
        }
        Matcher ends = RAMP.matcher(ramp);
        Usage.require(command, ends.matches(), "--ramp needs two rates, such as 100..5000.");
        return Pace.ramp(
                checked(command, "--ramp", Integer.parseInt(ends.group(1))),
                checked(command, "--ramp", Integer.parseInt(ends.group(2))));
    }

    private static int checked(CommandSpec command, String option, int rate) {
        Usage.requireRange(command, option, rate, 1, MAX_RATE);
        return rate;
    }
}
