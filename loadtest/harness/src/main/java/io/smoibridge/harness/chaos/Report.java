package io.smoibridge.harness.chaos;

import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.audit.Promise;
import io.smoibridge.schemas.DoubtState;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Prints a run as it goes, and its verdict. */
final class Report {
    private final PrintWriter out;
    private final String noun;
    private final String heading;
    private final long start = System.nanoTime();
    private final List<Strike> strikes = new ArrayList<>();
    private final List<String> losses = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();

    /** @param noun what the run is made of, such as "fault" */
    Report(PrintWriter out, String noun) {
        this.out = out;
        this.noun = noun;
        this.heading = noun.substring(0, 1).toUpperCase(Locale.ROOT) + noun.substring(1);
    }

    void begin(Plan plan, String work) {
        out.printf(
                Locale.ROOT,
                "Seed %d: %s, %s of Kafka %s, %s group protocol, partitioners %s.%n",
                plan.seed(),
                counted(plan.instances(), "instance"),
                counted(plan.brokers(), "broker"),
                plan.kafka().name(),
                plan.protocol().name().toLowerCase(Locale.ROOT),
                plan.partitioners());
        out.printf(Locale.ROOT, "%s, at %,d requests a second.%n%n", work, plan.rate());
        out.printf("  #  Began at      %-39s Healed in   Requests  Doubts%n", heading);
    }

    void struck(Strike strike, int sent) {
        strikes.add(strike);
        strike.excess().ifPresent(excess -> failures.add(heading + " " + strikes.size() + ": " + excess));
        out.printf(
                Locale.ROOT,
                "%3d  %tT.%<tL  %-38s %8.1f s %,10d  %s%n",
                strikes.size(),
                OffsetTime.now(ZoneOffset.UTC).minus(strike.took()),
                strike.name(),
                strike.took().toMillis() / 1e3,
                sent,
                strike.doubtsText());
    }

    /** More about the strike whose line comes next. */
    void note(String text) {
        out.println("     " + text);
    }

    void allowed(List<String> losses) {
        this.losses.addAll(losses);
    }

    void cutShort(String why) {
        failures.add("The run was cut short. " + why);
    }

    void requireSettled(Findings findings, int percent) {
        long open = findings.count(DoubtState.OPEN);
        if (100 * open > (100L - percent) * findings.doubts().size()) {
            failures.add(open + " of " + findings.doubts().size() + " doubts are left to a person; " + percent
                    + "% must settle without one.");
        }
    }

    void booked(int writes, List<String> differences) {
        failures.addAll(differences);
        out.printf(
                Locale.ROOT,
                "%nBooks     %,d writes in the journal, which %s the SMP's balances",
                writes,
                differences.isEmpty() ? "give" : "do not give");
    }

    void kept(Path folder) {
        out.println("The logs, the topics and the SMP's journal are in " + folder);
    }

    /** Returns whether the run passed. */
    boolean end(Findings findings, long peakMemory) {
        long byLog = findings.doubts().stream()
                .filter(doubt -> "SMP log".equals(doubt.getResolvedBy()))
                .count();
        out.printf(Locale.ROOT, "%nRequests  %,d, and %,d writes applied%n", findings.requests(), findings.applied());
        out.printf(Locale.ROOT, "Replies   %s; %,d of them replayed%n", findings.statusText(), findings.replayed());
        out.printf(
                Locale.ROOT,
                "Doubts    %,d, of which late ACKs closed %,d%s; at most %d from one crash (limit %d)%n",
                findings.doubts().size(),
                findings.doubts().size() - findings.count(DoubtState.OPEN) - byLog,
                byLog == 0 ? "" : String.format(Locale.ROOT, " and the SMP's log %,d", byLog),
                mostDoubtsOfACrash(),
                FaultKind.MOST_DOUBTS_OF_A_CRASH);
        out.println(
                peakMemory == 0
                        ? "Memory    not measured on this system"
                        : "Memory    at most " + (peakMemory >> 20) + " MB resident (limit "
                                + (Tuning.MEMORY_LIMIT >> 20) + ")");
        losses.forEach(loss -> out.println("Allowed   " + loss));
        out.println();
        for (Promise promise : Promise.values()) {
            out.printf(Locale.ROOT, "%-20s breaches: %,d%n", promise.title(), findings.count(promise));
        }
        out.println();
        findings.breaches().forEach(out::println);
        failures.forEach(out::println);
        boolean passed = failures.isEmpty() && findings.breaches().isEmpty();
        out.println((passed ? "PASSED" : "FAILED") + " after " + counted(strikes.size(), noun) + ", in "
                + Duration.ofNanos(System.nanoTime() - start).toSeconds() + " s.");
        return passed;
    }

    static String counted(int count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    private int mostDoubtsOfACrash() {
        return strikes.stream()
                .filter(strike -> strike.kind().isCrash())
                .mapToInt(Strike::doubtsCaused)
                .max()
                .orElse(0);
    }
}
