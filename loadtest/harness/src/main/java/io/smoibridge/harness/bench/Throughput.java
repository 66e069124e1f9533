package io.smoibridge.harness.bench;

import static java.util.Objects.requireNonNull;

import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Release;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The scenarios that serve a prefilled topic flat out. */
final class Throughput {
    private static final int REQUESTS = 4_000_000;

    /** Enough for the window's two phases at any scale. */
    private static final int FEWEST_REQUESTS = 200_000;

    private static final int IDS_IN_WINDOW = 5_000_000;

    record Partitions(double ratio, Spread one, Spread six) {}

    record Tenfold(double ratio, double usualPerSecond, long usualReplies, int ids, int keys, Run run) {}

    private final Stage stage;
    private final Setup setup;

    /** The bridge's runs on the stated work, which later scenarios compare themselves with. */
    private final List<Run> usual = new ArrayList<>();

    private boolean brokerIsWarm;

    Throughput(Stage stage) {
        this.stage = stage;
        this.setup = stage.setup;
    }

    void contest() {
        Map<Contender, List<Run>> runs = new EnumMap<>(Contender.class);
        try (Backlog backlog = prefilled(Backlog.PARTITIONS)) {
            warmBroker(backlog);
            for (int round = 0; round < setup.rounds(); round++) {
                for (Contender contender : setup.order(round)) {
                    runs.computeIfAbsent(contender, first -> new ArrayList<>()).add(run(contender, backlog));
                }
            }
        }
        usual.addAll(runs.getOrDefault(Contender.BRIDGE, List.of()));
        report(runs, stage.results);
    }

    static void report(Map<Contender, List<Run>> runs, Results results) {
        Map<Contender, Spread> spreads = new EnumMap<>(Contender.class);
        runs.forEach((contender, its) -> spreads.put(contender, Run.spread(its)));
        Spread bridge = spreads.get(Contender.BRIDGE);
        Map<Contender, Double> medians = new EnumMap<>(Contender.class);
        Map<Contender, Double> ratios = new EnumMap<>(Contender.class);
        spreads.forEach((contender, spread) -> {
            medians.put(contender, spread.median());
            if (bridge != null && contender != Contender.BRIDGE) {
                ratios.put(contender, bridge.median() / spread.median());
            }
        });
        results.put("throughput", medians);
        results.put("bridgeOver", ratios);
        results.put("throughputSpread", spreads);
        results.keep("throughputRuns", runs);
    }

    void partitions() {
        List<Run> one = new ArrayList<>();
        List<Run> six = new ArrayList<>();
        try (Backlog single = prefilled(1);
                Backlog several = prefilled(Backlog.PARTITIONS)) {
            for (int round = 0; round < setup.rounds(); round++) {
                one.add(run(Contender.BRIDGE, single));
                six.add(run(Contender.BRIDGE, several));
            }
        }
        usual.addAll(six);
        double ratio = Run.spread(one).median() / Run.spread(six).median();
        stage.results.put("partitions", new Partitions(ratio, Run.spread(one), Run.spread(six)));
    }

    /** The bridge beside itself without the adaptive limit, and beside version 1.1.0. */
    void baselines() {
        List<String> jvm = setup.jvm(Setup.HEAP);
        Path release = Release.V1_1_0.build(stage.results.out());
        Map<String, Function<Trial, BridgeProcess>> variants = new LinkedHashMap<>();
        variants.put("bridge", Trial::startBridge);
        variants.put(
                "fixedLimit", trial -> trial.startBridge("bridge", trial.wide().set("smp.adaptive-limit", false), jvm));
        variants.put("released", trial -> trial.startBridge(release, "bridge", trial.wide(), jvm));
        Map<String, List<Run>> runs = new LinkedHashMap<>();
        try (Backlog backlog = prefilled(Backlog.PARTITIONS)) {
            warmBroker(backlog);
            List<String> order = new ArrayList<>(variants.keySet());
            for (int round = 0; round < setup.rounds(); round++) {
                for (String name : order) {
                    Run run = measure(
                            Contender.BRIDGE,
                            backlog,
                            requireNonNull(variants.get(name)).andThen(Server::of));
                    stage.results.say("  " + name, run);
                    runs.computeIfAbsent(name, first -> new ArrayList<>()).add(run);
                }
                Collections.rotate(order, -1);
            }
        }
        Map<String, Spread> spreads = new LinkedHashMap<>();
        runs.forEach((name, its) -> spreads.put(name, Run.spread(its)));
        stage.results.put("baselines", spreads);
    }

    void tenfold() {
        if (usual.isEmpty()) {
            try (Backlog backlog = prefilled(Backlog.PARTITIONS)) {
                for (int round = 0; round < setup.rounds(); round++) {
                    usual.add(run(Contender.BRIDGE, backlog));
                }
            }
        }
        List<Run> ranked = usual.stream()
                .sorted(Comparator.comparingDouble(Run::perSecond))
                .toList();
        // Of two in the middle, the faster.
        Run middle = ranked.get(ranked.size() / 2);
        int ids =
                Math.max(setup.scaled(IDS_IN_WINDOW), Math.toIntExact(middle.warmUpReplies() + 10 * middle.replies()));
        try (Backlog backlog = new Backlog(stage, Backlog.PARTITIONS, 10 * Backlog.KEYS).add(ids);
                Trial trial = new Trial(stage, backlog, Trial.SMP_LATENCY);
                Replies replies = new Replies(trial);
                MemoryWatch memory = MemoryWatch.ofNewBridge(trial, trial.wide(), setup)) {
            Server bridge = Server.of(memory.bridge());
            Window toTheEnd = new Window(
                    new Window.Phase(setup.scaled(setup.warmUp()), ids / 2), new Window.Phase(Duration.ofDays(1), ids));
            Run run = Run.measure(bridge, replies, toTheEnd);
            memory.mark("all served");
            bridge.stop();
            new TrialAudit(stage, trial).requireSuccess(Contender.BRIDGE);
            double ratio = run.perSecond() / middle.perSecond();
            stage.results.put(
                    "tenfold", new Tenfold(ratio, middle.perSecond(), middle.replies(), ids, backlog.keys, run));
            memory.report("tenfoldMemory", stage.results);
        }
    }

    /** Otherwise the first runs would share the cores with the compiling of the broker and the simulator. */
    void warmBroker(Backlog backlog) {
        if (!brokerIsWarm) {
            stage.results.say("  not counted", measure(Contender.BRIDGE, backlog));
            brokerIsWarm = true;
        }
    }

    Window window(Backlog backlog) {
        return Window.within(backlog.size(), setup.scaled(setup.warmUp()), setup.scaled(setup.measure()));
    }

    Backlog prefilled(int partitions) {
        return new Backlog(stage, partitions, Backlog.KEYS).add(Math.max(FEWEST_REQUESTS, setup.scaled(REQUESTS)));
    }

    Run run(Contender contender, Backlog backlog) {
        Run run = measure(contender, backlog);
        stage.results.say("  " + contender + (backlog.partitions == 1 ? " on one partition" : ""), run);
        return run;
    }

    private Run measure(Contender contender, Backlog backlog) {
        return measure(contender, backlog, trial -> trial.start(contender));
    }

    private Run measure(Contender contender, Backlog backlog, Function<Trial, Server> start) {
        try (Trial trial = new Trial(stage, backlog, Trial.SMP_LATENCY);
                Replies replies = new Replies(trial)) {
            Server server = start.apply(trial);
            Run run = Run.measure(server, replies, window(backlog));
            server.stop();
            new TrialAudit(stage, trial).requireSuccess(contender);
            return run;
        }
    }
}
