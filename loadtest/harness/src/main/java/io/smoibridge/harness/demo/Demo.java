package io.smoibridge.harness.demo;

import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.harness.audit.Audit;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;

/** A broker, a simulator and the packaged bridge, shown at work. A wrong answer ends it with a failure. */
public final class Demo {
    static final Names NAMES = Names.STANDARD;

    private static final Duration LATENCY = Duration.ofMillis(5);

    private final Workspace workspace;
    private final PrintWriter out;
    private final Broker broker;
    private final Simulator smp;
    private final BridgeProcess bridge;

    public Demo(Workspace workspace, PrintWriter out) {
        this.workspace = workspace;
        this.out = out;
        out.println("Starting Kafka, a simulated SMP and the bridge.");
        broker = workspace.start(() -> EmbeddedBroker.in(workspace.resolve("kafka"))
                .set("auto.create.topics.enable", true)
                .start());
        smp = workspace.start(() -> Simulator.start(SimulatorSettings.builder()
                .latency(LATENCY)
                .jitter(LATENCY)
                .logRows(100_000)
                .build()));
        BridgeSettings settings = BridgeSettings.of(broker.bootstrapServers(), smp.port(), NAMES)
                .set("catalogue.files", List.of("unconfirmed", "unconfirmed-log"))
                .set("topics.journal", NAMES.journal())
                .set("settle.time-zone", "UTC")
                .set("settle.first-ask-after", "1s");
        bridge = workspace
                .start(() -> BridgeProcess.start(workspace.resolve("bridge"), settings, BridgeProcess.LIGHT_JVM))
                .awaitReady();
    }

    public void play() {
        String servers = broker.bootstrapServers();
        try (SmoiCaller caller = SmoiCaller.builder(servers)
                        .maxOutstanding(Burst.REQUESTS)
                        .connect();
                TopicReader notifications = new TopicReader(servers, NAMES.notifications())) {
            new Tour(caller, notifications, out).play();
            new Burst(caller, smp, out).play();
            new LostAck(caller, smp, out).play();
        }
        Findings findings = new Audit(servers, NAMES).run(smp.journal());
        if (!findings.breaches().isEmpty()) {
            throw new HarnessException("The audit failed: " + findings.breaches());
        }
        out.println(
                "\nAgainst the SMP's journal: no write ran twice, and no reply or verdict is missing, untrue or out of order.");
    }

    /** Returns only by failing. */
    public void stay() {
        clearReplies();
        out.println();
        out.print("""
                All keeps running until Ctrl-C. In another terminal, send a top-up:

                  echo '%2$s:{"requestId":"my-1","command":"MODI PPS BALANCE","params":{"MSISDN":"%2$s","INCRMENT":500}}' \\
                    | kcat -P -b %1$s -t %3$s -K: -X partitioner=murmur2_random

                Read its reply. Without -c 1, kcat goes on to show later ones:

                  kcat -C -b %1$s -t %4$s -X isolation.level=read_committed -q -c 1

                Or use the operator's tool:

                  %5$s send --config %6$s 'DISP PPS ACNTINFO:MSISDN=%2$s'

                The status page is at %7$s/
                Metrics are at %7$s/metrics
                """.formatted(
                        broker.bootstrapServers(),
                        Tour.MSISDN,
                        NAMES.requests(),
                        NAMES.replies(),
                        quoted(Home.folder().resolve("bin/smoi-bridge")),
                        quoted(bridge.configFile()),
                        bridge.adminUrl()));
        out.flush();
        while (bridge.isAlive()) {
            Waits.pause(Duration.ofSeconds(1));
        }
        throw new HarnessException("The bridge has stopped. Its log ends:\n" + bridge.logTail());
    }

    /** So that the first reply which the user reads is to the user's own request. */
    private void clearReplies() {
        Admin admin = workspace.start(broker::admin);
        String topic = NAMES.replies();
        Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
        Waits.result(topic, admin.describeTopics(List.of(topic)).allTopicNames())
                .values()
                .forEach(found -> found.partitions()
                        .forEach(each -> all.put(
                                new TopicPartition(topic, each.partition()), RecordsToDelete.beforeOffset(-1))));
        Waits.result(
                "the tour's replies to be deleted", admin.deleteRecords(all).all());
    }

    private static String quoted(Path path) {
        String text = path.toString();
        return text.matches("[\\w/.-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
