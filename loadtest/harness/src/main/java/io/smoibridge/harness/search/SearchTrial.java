package io.smoibridge.harness.search;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.TextFiles;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.load.report.Figures;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Times {@code smoi-bridge find}, from the start of its process to its exit, and checks what it finds. For one thread. */
public final class SearchTrial {
    private static final Duration KEY_LIMIT = Duration.ofSeconds(5);
    private static final Duration ID_LIMIT = Duration.ofSeconds(30);
    private static final int NOT_FOUND = 8;

    private final Workspace workspace;
    private final PrintWriter out;
    private boolean passed = true;

    public SearchTrial(Workspace workspace, PrintWriter out) {
        this.workspace = workspace;
        this.out = out;
    }

    /** Returns whether every search was right and in time. */
    public boolean run(int requests) {
        Broker broker = workspace.start(EmbeddedBroker.in(workspace.resolve("kafka"))::start);
        Simulator smp = workspace.start(
                () -> Simulator.start(SimulatorSettings.builder().build()));
        BridgeSettings settings = BridgeSettings.of(broker.bootstrapServers(), smp.port(), Names.STANDARD);
        BridgeProcess bridge = workspace
                .start(() -> BridgeProcess.start(workspace.resolve("bridge"), settings, BridgeProcess.LIGHT_JVM))
                .awaitReady();
        History history = new History(
                requests,
                ask(broker, Requests.query("query", Simulator.msisdn(0))),
                ask(broker, Requests.topUp("top-up", Simulator.msisdn(0), 100)));
        bridge.stop();
        out.println("Writing " + Figures.of(requests) + " requests and their replies.");
        out.flush();
        history.write(broker);

        Path config = bridge.configFile();
        for (int each : List.of(1, requests / 2 + 2, requests - 1)) {
            time(config, KEY_LIMIT, history.sharingKeyWith(each), "--key", History.key(each), "--since", "24h");
        }
        time(config, KEY_LIMIT, 0, "--key", "15000000000", "--since", "24h");
        time(config, ID_LIMIT, 1, History.id(requests / 2));
        time(config, ID_LIMIT, 0, "never-sent");
        return passed;
    }

    private static Reply ask(Broker broker, Request request) {
        List<Reply> replies = new ArrayList<>();
        try (Caller caller = new Caller(broker.bootstrapServers(), Names.STANDARD.requests());
                TopicReader reader = new TopicReader(broker.bootstrapServers(), Names.STANDARD.replies())) {
            Source source = caller.send(request);
            Waits.until("a reply", () -> {
                reader.poll(record -> replies.add(Wire.REPLY.read(record.value())));
                replies.removeIf(reply -> !reply.getSource().equals(source));
                return !replies.isEmpty();
            });
        }
        return replies.get(0);
    }

    private void time(Path config, Duration limit, int expected, String... arguments) {
        Path output = workspace.resolve("found");
        ProcessBuilder command = Home.launcher("smoi-bridge", "find", "--config", config.toString())
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        command.command().addAll(List.of(arguments));
        long began = System.nanoTime();
        int exitCode;
        try (Child child = Child.start(command)) {
            exitCode = child.awaitExit();
        }
        Duration took = Duration.ofNanos(System.nanoTime() - began);
        long found = TextFiles.read(output)
                .lines()
                .filter(line -> line.matches("\\S+  SUCCEEDED"))
                .count();
        boolean good = found == expected && exitCode == (expected == 0 ? NOT_FOUND : 0) && took.compareTo(limit) <= 0;
        passed &= good;
        out.printf(
                Locale.ROOT,
                "%-6s find %s: %d of %d requests in %.1f s; the limit is %s%n",
                good ? "ok" : "FAILED",
                String.join(" ", arguments),
                found,
                expected,
                took.toMillis() / 1e3,
                Figures.of(limit));
        out.flush();
    }
}
