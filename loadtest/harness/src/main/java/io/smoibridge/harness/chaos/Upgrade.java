package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.Folders;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Release;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;

/**
 * A rolling upgrade from an older build to this one under steady load, with one roll-back, and the audit. Each step is
 * an orderly restart, so none may leave a doubt.
 *
 * @param older the folder that holds the older build's bin
 * @param hold how long the load goes on between the last upgrade and the restart with a wiped state-dir
 */
public record Upgrade(Plan plan, Path older, Duration hold) {
    /** About 200 of these are retries. */
    private static final int REQUESTS_BETWEEN_STEPS = 2_000;

    /** Returns whether the run passed. */
    public boolean run(PrintWriter out) {
        Report report = new Report(out, "step");
        report.begin(plan, "An upgrade from " + older);
        boolean olderForwards = Release.forwards(older);
        Routing routing = olderForwards
                ? Routing.free(plan.seed(), plan.partitioners())
                : Routing.pinned(plan.seed(), plan.partitioners());
        return Testbed.run(plan, older, routing, report, testbed -> roll(testbed, routing, olderForwards));
    }

    private void roll(Testbed testbed, Routing routing, boolean olderForwards) {
        Path newer = Home.folder();
        int last = plan.instances();
        // The writes that are retried to the end of the run must all be recorded by the older build.
        serve(testbed, 2L * Workload.NEVER_FORGOTTEN);
        if (olderForwards) {
            // So the newer build inherits homes and forwarded copies in every partition.
            awaitForwarding(testbed);
        }
        for (int instance = 1; instance < last; instance++) {
            restart(testbed, "upgrade", instance, newer, () -> {});
        }
        // The last bridge still runs the older build, so the others must have written nothing that it cannot read.
        restart(testbed, "roll back", 1, older, () -> {});
        restart(testbed, "upgrade", 1, newer, () -> {});
        restart(testbed, "upgrade", last, newer, () -> {});
        awaitForwarding(testbed);
        routing.unpin();
        step(testbed, "hold", () -> serve(testbed, hold.toSeconds() * plan.rate()));
        restart(
                testbed,
                "wipe",
                1,
                newer,
                () -> Folders.delete(testbed.fleet.get(1).stateDir()));
    }

    /** A partition's commits show its keys' homes once it forwards. */
    private static void awaitForwarding(Testbed testbed) {
        try (Admin admin = testbed.kafka.admin()) {
            testbed.fleet.await("every partition to forward", () -> Waits.result(
                            "the group's offsets",
                            admin.listConsumerGroupOffsets(Tuning.NAMES.group()).partitionsToOffsetAndMetadata())
                    .values()
                    .stream()
                    .allMatch(commit -> commit.metadata().contains(" base=")));
        }
    }

    private static void restart(Testbed testbed, String verb, int instance, Path build, Runnable whileDown) {
        Fleet fleet = testbed.fleet;
        step(testbed, verb + " bridge " + instance, () -> {
            fleet.awaitWork(instance);
            fleet.stop(instance);
            // Only once the others have served its partitions is it sure that those pass both ways.
            serve(testbed, REQUESTS_BETWEEN_STEPS / 4);
            whileDown.run();
            fleet.launch(instance, build);
            fleet.awaitReady();
            fleet.awaitWork(instance);
            serve(testbed, REQUESTS_BETWEEN_STEPS);
        });
    }

    private static void step(Testbed testbed, String name, Runnable action) {
        testbed.strike(FaultKind.ROLLING_RESTART, () -> {
            action.run();
            return name;
        });
    }

    private static void serve(Testbed testbed, long requests) {
        testbed.awaitSent(testbed.traffic.sent() + requests);
        testbed.awaitReplies();
    }
}
