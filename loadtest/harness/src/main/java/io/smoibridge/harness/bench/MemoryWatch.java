package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.TextFiles;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** A bridge in a 256 MB heap, whose memory is sampled from outside: from its collector's log and from /proc. */
final class MemoryWatch implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final Pattern COLLECTED = Pattern.compile("\\d+M->(\\d+)M");

    /** @param heapMb after the latest collection; unless that was a full one, it includes old garbage */
    record Sample(double seconds, int heapMb, double residentMb) {}

    private final List<Sample> samples = new CopyOnWriteArrayList<>();
    private final Map<String, Sample> marks = new LinkedHashMap<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final long began = System.nanoTime();
    private final BridgeProcess bridge;
    private final Path gcLog;

    @SuppressWarnings("FutureReturnValueIgnored") // Sampling fails when the process ends, and is then over.
    private MemoryWatch(BridgeProcess bridge, Path gcLog) {
        this.bridge = bridge;
        this.gcLog = gcLog;
        timer.scheduleAtFixedRate(
                () -> samples.add(sample()), INTERVAL.toMillis(), INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    }

    static void requireLinux() {
        if (!Files.exists(Path.of("/proc/self/status"))) {
            throw new HarnessException("tenfold and stall read resident memory from /proc, so they need Linux.");
        }
    }

    static MemoryWatch ofNewBridge(Trial trial, BridgeSettings settings, Setup setup) {
        List<String> jvm = new ArrayList<>(setup.jvm(Setup.SMALL_HEAP));
        jvm.add("-Xlog:gc:file=gc.log");
        return new MemoryWatch(
                trial.startBridge("watched", settings, jvm),
                trial.folder("watched").resolve("gc.log"));
    }

    BridgeProcess bridge() {
        return bridge;
    }

    /** Forces a full collection, so that this sample's heap is what is live. */
    void mark(String moment) {
        ProcessBuilder collect = new ProcessBuilder(Home.javaTool("jcmd"), Long.toString(bridge.pid()), "GC.run")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        try (Child jcmd = Child.start(collect)) {
            if (jcmd.awaitExit() != 0) {
                throw new HarnessException("jcmd cannot reach the bridge. Its log ends:\n" + bridge.logTail());
            }
        }
        marks.put(moment, sample());
    }

    void report(String name, Results results) {
        results.put(name, marks);
        results.keep(name + "OverTime", List.copyOf(samples));
    }

    private Sample sample() {
        int heap = TextFiles.read(gcLog)
                .lines()
                .flatMap(line -> COLLECTED.matcher(line).results())
                .map(collection -> Integer.parseInt(collection.group(1)))
                .reduce(0, (earlier, later) -> later);
        return new Sample(Probe.secondsSince(began), heap, Probe.residentMb(bridge.pid()));
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
