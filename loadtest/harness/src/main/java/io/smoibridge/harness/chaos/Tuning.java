package io.smoibridge.harness.chaos;

import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import org.apache.kafka.clients.consumer.GroupProtocol;

/** Time-outs well below the defaults, so that a fault heals in seconds. The rules that they serve are the same. */
final class Tuning {
    static final Names NAMES = Names.STANDARD;
    static final Duration SESSION_TIMEOUT = Duration.ofSeconds(4);
    static final Duration ACK_TIMEOUT = Duration.ofSeconds(2);

    /** The heap of {@link BridgeProcess#LIGHT_JVM}, and as much again for the JVM itself and the ledger's cache. */
    static final long MEMORY_LIMIT = 512L << 20;

    private static final int CONNECTIONS = 2;
    private static final int SESSIONS = 4;
    private static final int TRANSACTIONS = 16;

    static final int IN_FLIGHT_LIMIT = CONNECTIONS * SESSIONS * TRANSACTIONS;

    private Tuning() {}

    static EmbeddedBroker startBroker(Path folder) {
        return EmbeddedBroker.in(folder)
                .set("group.consumer.session.timeout.ms", SESSION_TIMEOUT.toMillis())
                .start();
    }

    static Simulator startSmp(long seed) {
        Simulator smp = Simulator.start(SimulatorSettings.builder()
                .seed(seed)
                .latency(Duration.ofMillis(10))
                .jitter(Duration.ofMillis(20))
                .build());
        // A command that was sent too early can then overtake the one before it.
        smp.faults().withProbability(0.05, Fault.delayExecution(Duration.ofMillis(50)));
        return smp;
    }

    static BridgeSettings bridge(Plan plan, Broker broker, Simulator smp) {
        BridgeSettings settings = BridgeSettings.of(broker.bootstrapServers(), smp.port(), NAMES)
                .set("topics.partitions", Math.max(6, 2 * plan.instances()))
                .set("kafka.group.protocol", plan.protocol().name().toLowerCase(Locale.ROOT))
                .set("kafka.transaction.timeout.ms", SESSION_TIMEOUT.toMillis())
                .set("claim-lease", "2s")
                .set("smp.connections", CONNECTIONS)
                .set("smp.sessions-per-connection", SESSIONS)
                .set("smp.transactions-per-session", TRANSACTIONS)
                .set("smp.ack-timeout", ACK_TIMEOUT.toMillis() + "ms")
                .set("smp.heartbeat", "1s")
                .set("smp.login-retry", "200ms");
        if (plan.protocol() == GroupProtocol.CLASSIC) {
            settings.set("kafka.session.timeout.ms", SESSION_TIMEOUT.toMillis());
            settings.set("kafka.heartbeat.interval.ms", 300);
        }
        return settings;
    }
}
