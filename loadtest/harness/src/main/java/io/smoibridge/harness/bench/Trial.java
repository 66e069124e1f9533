package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Folders;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.kafka.TopicMaker;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One serving of a backlog from its start, with its own simulator, group, replies and ledger. For one thread. */
final class Trial implements AutoCloseable {
    /** The folder of the contender {@code bridge}. */
    static final String BRIDGE = "bridge";

    static final int CONNECTIONS = 4;
    static final int SESSIONS = 16;
    static final int TRANSACTIONS = 32;
    static final Duration SMP_LATENCY = Duration.ofMillis(10);

    final Names names;
    final String group;
    final Simulator smp;
    private final Stage stage;
    private final Backlog backlog;
    private final List<Server> servers = new ArrayList<>();

    Trial(Stage stage, Backlog backlog, Duration smpLatency) {
        this.stage = stage;
        this.backlog = backlog;
        this.names = backlog.names;
        this.group = stage.freshName();
        // The last audit's garbage must not stop the broker in the midst of this run.
        System.gc();
        makeTopic(names.replies(), Map.of());
        this.smp = Simulator.start(SimulatorSettings.builder()
                .subscribers(backlog.keys + 1)
                .vouchers(0)
                .latency(smpLatency)
                .build());
    }

    /** The bridge's default settings, but for those that the user sets. */
    BridgeSettings defaults() {
        return withUsers(required());
    }

    /** With 2,048 commands in flight. */
    BridgeSettings wide() {
        return withUsers(required()
                .set("smp.connections", CONNECTIONS)
                .set("smp.sessions-per-connection", SESSIONS)
                .set("smp.transactions-per-session", TRANSACTIONS));
    }

    private BridgeSettings required() {
        return BridgeSettings.of(bootstrapServers(), smp.port(), names).set("kafka.group.id", group);
    }

    private BridgeSettings withUsers(BridgeSettings settings) {
        stage.setup.settings().forEach(settings::set);
        return settings;
    }

    Server start(Contender contender) {
        List<String> jvm = stage.setup.jvm(Setup.HEAP);
        return switch (contender) {
            case BRIDGE -> Server.of(startBridge());
            case PEER_REACTOR -> own(Rival.peer("reactor", this, jvm));
            case PEER_TRANSACTIONAL -> own(Rival.peer("transactional", this, jvm));
            case KAFKA_LOOP -> own(Rival.kafkaLoop(this, jvm));
        };
    }

    BridgeProcess startBridge() {
        return startBridge(BRIDGE, wide(), stage.setup.jvm(Setup.HEAP));
    }

    /** Processes of the same name share their state-dir. */
    BridgeProcess startBridge(String name, BridgeSettings settings, List<String> jvm) {
        return startBridge(Home.folder(), name, settings, jvm);
    }

    /** The same for the build in that folder. */
    BridgeProcess startBridge(Path build, String name, BridgeSettings settings, List<String> jvm) {
        BridgeProcess bridge = BridgeProcess.start(build, folder(name), settings, String.join(" ", jvm));
        own(Server.of(bridge));
        return bridge;
    }

    private Server own(Server server) {
        servers.add(server);
        return server;
    }

    Path folder(String name) {
        return stage.workspace.resolve(group).resolve(name);
    }

    /** For programs that set up no topics. */
    void makeLedger() {
        makeTopic(names.ledger(), Map.of("message.timestamp.type", "LogAppendTime"));
    }

    private void makeTopic(String topic, Map<String, String> config) {
        TopicMaker.ensure(stage.admin, topic, backlog.partitions, config);
    }

    String bootstrapServers() {
        return stage.broker.bootstrapServers();
    }

    @Override
    public void close() {
        servers.forEach(Server::close);
        smp.close();
        stage.deleteTopics(names.replies(), names.ledger(), names.doubts());
        Folders.delete(stage.workspace.resolve(group));
    }
}
