package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.ResidentMemory;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import java.time.Duration;
import java.util.function.DoubleSupplier;

/** Looks at a process from outside. */
final class Probe {
    private static final Duration LOOK_EVERY = Duration.ofMillis(100);

    private Probe() {}

    /** Starts a stopwatch that reads the cores that the process has used since, on average. */
    static DoubleSupplier cores(long pid) {
        long cpu = cpuNanos(pid);
        long began = System.nanoTime();
        return () -> (cpuNanos(pid) - cpu) / (double) (System.nanoTime() - began);
    }

    /** From that reading of {@link System#nanoTime}. */
    static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }

    static double residentMb(long pid) {
        return ResidentMemory.now(pid).orElseThrow(() -> gone(pid)) / (double) (1 << 20);
    }

    /** A bridge is ready before it has partitions, and is not while it reads their ledgers. */
    static void awaitServing(BridgeProcess bridge, int partitions) {
        Waits.until("the bridge to serve " + partitions + " partitions", () -> {
            Waits.pause(LOOK_EVERY);
            if (!bridge.isAlive()) {
                throw new HarnessException("The bridge has ended. Its log ends:\n" + bridge.logTail());
            }
            return bridge.isReady() && metric(bridge, "smoi_partitions") == partitions && bridge.isReady();
        });
    }

    static double metric(BridgeProcess bridge, String name) {
        return bridge.metrics()
                .orElseThrow(
                        () -> new HarnessException("The bridge does not answer. Its log ends:\n" + bridge.logTail()))
                .sum(name);
    }

    private static long cpuNanos(long pid) {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().totalCpuDuration())
                .orElseThrow(() -> gone(pid))
                .toNanos();
    }

    private static HarnessException gone(long pid) {
        return new HarnessException("The process " + pid + " has ended.");
    }
}
