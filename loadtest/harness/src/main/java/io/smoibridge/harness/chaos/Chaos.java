package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.Home;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/**
 * Strikes one fault after another at bridge processes under steady load, and audits the promises.
 *
 * @param requests the least that are sent; the load goes on until the last fault has healed
 */
public record Chaos(Plan plan, int faults, Set<FaultKind> kinds, int requests) {

    /** Returns whether the run passed. */
    public boolean run(PrintWriter out) {
        Report report = new Report(out, "fault");
        report.begin(
                plan,
                String.format(
                        Locale.ROOT,
                        "%s, at least %,d requests",
                        Report.counted(schedule().size(), "fault"),
                        requests));
        return Testbed.run(
                plan, Home.folder(), Routing.free(plan.seed(), plan.partitioners()), report, this::strikeAll);
    }

    private void strikeAll(Testbed testbed) {
        Saboteur saboteur = new Saboteur(testbed, plan);
        long done = 0;
        List<FaultKind> schedule = schedule();
        for (FaultKind kind : schedule) {
            // Spreads the faults over the requests, where there is time to spare.
            testbed.awaitSent(++done * requests / (schedule.size() + 1));
            testbed.strike(kind, () -> saboteur.strike(kind));
        }
        testbed.awaitSent(requests);
    }

    /** Every kind comes once before any comes again. But a run has only one site to lose, and does so last. */
    private List<FaultKind> schedule() {
        Random random = new Random(plan.seed());
        List<FaultKind> round = new ArrayList<>(new TreeSet<>(kinds));
        boolean failsOver = round.remove(FaultKind.FAIL_OVER) && faults > 0;
        int others = round.isEmpty() ? 0 : faults - (failsOver ? 1 : 0);
        List<FaultKind> schedule = new ArrayList<>();
        while (schedule.size() < others) {
            Collections.shuffle(round, random);
            schedule.addAll(round);
        }
        schedule.subList(others, schedule.size()).clear();
        if (failsOver) {
            schedule.add(FaultKind.FAIL_OVER);
        }
        return schedule;
    }
}
