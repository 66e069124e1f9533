package io.smoibridge.harness.cli;

import io.smoibridge.simulator.Faults;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.Stats;
import java.io.BufferedReader;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Locale;
import picocli.CommandLine;

/** Steers a running simulator by lines of text, and answers each. */
final class SmpConsole {
    static final String SYNTAX = """
            On standard input alone:
              notify MML, latency TIME [JITTER], stats, help""";

    private final Simulator smp;
    private final PrintWriter out;

    SmpConsole(Simulator smp, PrintWriter out) {
        this.smp = smp;
        this.out = out;
    }

    /** Returns at the end of the input. */
    void serve(Reader input) {
        try {
            new BufferedReader(input)
                    .lines()
                    .filter(line -> !line.isBlank())
                    .forEach(line -> out.println(answer(line.strip())));
        } catch (UncheckedIOException e) {
            out.println("Standard input cannot be read, so it takes no faults.");
        }
    }

    private String answer(String line) {
        String[] words = line.split("\\s+", 2);
        String rest = words.length > 1 ? words[1] : "";
        try {
            return switch (words[0].toLowerCase(Locale.ROOT)) {
                case "help" -> Faults.SYNTAX + "\n" + SYNTAX;
                case "stats" -> stats(smp.stats()) + ", queued " + smp.faults().queuedCommands();
                case "notify" -> sendNotify(rest);
                case "latency" -> setLatency(rest.split("\\s+", 2));
                default -> {
                    smp.faults().apply(line);
                    yield "ok";
                }
            };
        } catch (IllegalArgumentException | IllegalStateException | CommandLine.TypeConversionException e) {
            return "Not done: " + e.getMessage();
        }
    }

    private String sendNotify(String mml) {
        if (mml.isEmpty()) {
            return "Not done: give its text, such as ALARM PPS LOWBAL: MSISDN=13900000000";
        }
        return smp.sendNotify(mml) ? "ok" : "Not done: no client is logged in";
    }

    private String setLatency(String[] times) {
        smp.setLatency(
                DurationArgument.parse(times[0]), times.length > 1 ? DurationArgument.parse(times[1]) : Duration.ZERO);
        return "ok";
    }

    private static String stats(Stats stats) {
        return "executed " + stats.executed() + ", refused " + stats.refused() + ", open " + stats.open()
                + ", connections " + stats.connections() + ", sessions " + stats.sessions()
                + ", faults " + stats.faultsInjected() + ", protocol violations " + stats.violations();
    }
}
