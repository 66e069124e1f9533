package io.smoibridge.harness.load;

import io.smoibridge.harness.audit.Audit;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.simulator.Simulator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Kafka and the simulator in this JVM, and the packaged bridge in processes of its own. For one thread. */
public final class EmbeddedStack {
    /** The audit and the journal hold something of every request, in the heap that the broker uses too. */
    public static final long MAX_AUDITED = Math.min(Runtime.getRuntime().maxMemory() / 1_000, 5_000_000);

    private final Workspace workspace;
    private final Simulator smp;
    private final Broker broker;
    private final List<BridgeProcess> bridges = new ArrayList<>();

    /** Starts Kafka. The workspace owns all that is started. */
    public EmbeddedStack(Workspace workspace, Simulator smp) {
        this.workspace = workspace;
        this.smp = smp;
        broker = workspace.start(EmbeddedBroker.in(workspace.resolve("kafka"))::start);
    }

    /** Returns when all are ready. */
    public void startBridges(int instances, Map<String, Object> sizing, String javaOpts) {
        BridgeSettings settings = BridgeSettings.of(broker.bootstrapServers(), smp.port(), Names.STANDARD);
        sizing.forEach(settings::set);
        for (int i = 1; i <= instances; i++) {
            Path folder = workspace.resolve("bridge-" + i);
            bridges.add(workspace.start(() -> BridgeProcess.start(folder, settings, javaOpts)));
        }
        bridges.forEach(BridgeProcess::awaitReady);
    }

    public Target target(Format format) {
        return Target.of(broker.bootstrapServers(), Names.STANDARD, format);
    }

    /** Stops the bridges, so that an audit sees topics at rest. Returns the last words of those that had died. */
    public List<String> stopBridges() {
        List<String> deaths = bridges.stream()
                .filter(bridge -> !bridge.isAlive())
                .map(BridgeProcess::logTail)
                .toList();
        bridges.forEach(BridgeProcess::terminate);
        bridges.forEach(BridgeProcess::awaitExit);
        return deaths;
    }

    public Findings audit() {
        return new Audit(broker.bootstrapServers(), Names.STANDARD).run(smp.journal());
    }
}
