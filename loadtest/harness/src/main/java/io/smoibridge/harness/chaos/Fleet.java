package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.ResidentMemory;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/** The bridge processes of a run, numbered from 1. For one thread. */
final class Fleet {
    private final Workspace workspace;
    private final BridgeSettings settings;
    private final Map<Integer, BridgeProcess> bridges = new TreeMap<>();
    private final Set<Integer> running = new TreeSet<>();
    private long peakMemory;

    Fleet(Workspace workspace, BridgeSettings settings) {
        this.workspace = workspace;
        this.settings = settings;
    }

    int size() {
        return bridges.size();
    }

    BridgeProcess get(int instance) {
        return Objects.requireNonNull(bridges.get(instance));
    }

    /** Starts this build on the instance's own {@code state-dir}. Does not wait for readiness. */
    void launch(int instance) {
        launch(instance, Home.folder());
    }

    void launch(int instance, Path build) {
        Path folder = workspace.resolve("bridge-" + instance);
        bridges.put(
                instance, workspace.start(() -> BridgeProcess.start(build, folder, settings, BridgeProcess.LIGHT_JVM)));
        running.add(instance);
    }

    void kill(int instance) {
        measure();
        running.remove(instance);
        get(instance).kill();
    }

    void killAll() {
        bridges.keySet().forEach(this::kill);
    }

    void stop(int instance) {
        measure();
        get(instance).terminate();
        awaitOrderlyExit(instance);
    }

    void stopAll() {
        measure();
        bridges.values().forEach(BridgeProcess::terminate);
        bridges.keySet().forEach(this::awaitOrderlyExit);
    }

    void launchAll() {
        List.copyOf(bridges.keySet()).forEach(this::launch);
    }

    /** For the processes that start from now on. */
    void moveTo(String bootstrapServers) {
        settings.set("kafka.bootstrap.servers", bootstrapServers);
    }

    /** Starts each bridge, which must exit with 1 and say these words. */
    void requireRefusal(String words) {
        for (int instance : List.copyOf(bridges.keySet())) {
            int logged = get(instance).log().length();
            launch(instance);
            running.remove(instance);
            BridgeProcess bridge = get(instance);
            Waits.until("bridge " + instance + " to refuse", () -> !bridge.isAlive() || bridge.isReady());
            if (bridge.isAlive() || bridge.awaitExit() != 1 || bridge.log().indexOf(words, logged) < 0) {
                throw ended(instance, "did not refuse to start with exit code 1 and the words '" + words + "'");
            }
        }
    }

    private void awaitOrderlyExit(int instance) {
        running.remove(instance);
        int exitCode = get(instance).awaitExit();
        if (exitCode != 0) {
            throw ended(instance, "stopped with exit code " + exitCode);
        }
    }

    void awaitReady() {
        running.forEach(instance -> await("bridge " + instance + " to be ready", get(instance)::isReady));
    }

    /** Fails at once if a bridge that should be running has ended. */
    void await(String what, BooleanSupplier condition) {
        Waits.until(what, () -> {
            running.forEach(instance -> {
                BridgeProcess bridge = get(instance);
                if (!bridge.isAlive()) {
                    throw ended(instance, "ended by itself with exit code " + bridge.awaitExit());
                }
            });
            return condition.getAsBoolean();
        });
    }

    void awaitWork(int instance) {
        await("bridge " + instance + " to have commands in flight", () -> inFlight(instance) > 0);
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
        bridges.values().stream()
                .filter(BridgeProcess::isAlive)
                .forEach(bridge -> peakMemory =
                        Math.max(peakMemory, ResidentMemory.peak(bridge.pid()).orElse(0)));
    }

    private HarnessException ended(int instance, String how) {
        return new HarnessException("Bridge " + instance + " " + how + ". Its log ends:\n"
                + get(instance).logTail());
    }
}
