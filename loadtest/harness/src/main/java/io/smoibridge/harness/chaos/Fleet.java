package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** The bridge processes of a run, numbered from 1. For one thread. */
final class Fleet {
    private final Workspace workspace;
    private final BridgeSettings settings;
    private final Map<Integer, BridgeProcess> running = new TreeMap<>();
    private long peakMemory;

    Fleet(Workspace workspace, BridgeSettings settings) {
        this.workspace = workspace;
        this.settings = settings;
    }

    int size() {
        return running.size();
    }

    BridgeProcess get(int instance) {
        return Objects.requireNonNull(running.get(instance));
    }

    /** On the instance's own {@code state-dir}. Does not wait for readiness. */
    void launch(int instance) {
        Path folder = workspace.resolve("bridge-" + instance);
        running.put(instance, workspace.start(() -> BridgeProcess.start(folder, settings, BridgeProcess.LIGHT_JVM)));
    }

    void kill(int instance) {
        measure();
        get(instance).kill();
    }

    void stop(int instance) {
        measure();
        int exitCode = get(instance).stop();
        if (exitCode != 0) {
            throw ended(instance, "stopped with exit code " + exitCode);
        }
    }

    void awaitReady() {
        running.keySet().forEach(instance -> await("bridge " + instance + " to be ready", get(instance)::isReady));
    }

    /** Fails at once if a bridge ends meanwhile. */
    void await(String what, BooleanSupplier condition) {
        Waits.until(what, () -> {
            running.forEach((instance, bridge) -> {
                if (!bridge.isAlive()) {
                    throw ended(instance, "ended by itself with exit code " + bridge.awaitExit());
                }
            });
            return condition.getAsBoolean();
        });
    }

    /** Commands of this instance that await their ACK. */
    int inFlight(int instance) {
        return get(instance)
                .metrics()
                .map(metrics -> (int) metrics.sum("smoi_smp_in_flight"))
                .orElse(0);
    }

    /** The most resident memory that any process has had, in bytes; 0 on a system that does not tell. */
    long peakMemory() {
        measure();
        return peakMemory;
    }

    private void measure() {
        running.values().stream()
                .filter(BridgeProcess::isAlive)
                .forEach(bridge -> peakMemory = Math.max(peakMemory, peakOf(bridge.pid())));
    }

    private static long peakOf(long pid) {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(pid), "status")).stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException notLinux) {
            return 0;
        }
    }

    private HarnessException ended(int instance, String how) {
        return new HarnessException("Bridge " + instance + " " + how + ". Its log ends:\n"
                + get(instance).logTail());
    }
}
