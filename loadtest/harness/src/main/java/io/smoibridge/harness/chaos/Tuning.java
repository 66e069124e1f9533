package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.BrokerCluster;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.BusyCatalogue;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.consumer.GroupProtocol;

/** Time-outs well below the defaults, so that a fault heals in seconds. The rules that they serve are the same. */
final class Tuning {
    static final Names NAMES = Names.STANDARD;
    static final int FEWEST_PARTITIONS = 6;
    static final Duration ACK_TIMEOUT = Duration.ofSeconds(2);

    /** The heap of {@link BridgeProcess#LIGHT_JVM}, and as much again for the JVM itself and the ledger's cache. */
    static final long MEMORY_LIMIT = 512L << 20;

    private static final String CONSUMER_SESSION_TIMEOUT = "group.consumer.session.timeout.ms";
    private static final int CONNECTIONS = 2;
    private static final int SESSIONS = 4;
    private static final int TRANSACTIONS = 16;

    static final int IN_FLIGHT_LIMIT = CONNECTIONS * SESSIONS * TRANSACTIONS;

    private Tuning() {}

    /**
     * Of the group's sessions, and of transactions. Where one of several brokers can be lost, it must outlast the 3 s
     * in which Kafka notices that, the up to 2 s for which the fault goes on, and the search for the new coordinator.
     */
    static Duration sessionTimeout(Plan plan) {
        return Duration.ofSeconds(plan.brokers() == 1 ? 4 : 10);
    }

    static Broker startKafka(Plan plan, Path folder) {
        String session = String.valueOf(sessionTimeout(plan).toMillis());
        if (plan.brokers() == 1 && plan.kafka().isBundled()) {
            return EmbeddedBroker.in(folder)
                    .set(CONSUMER_SESSION_TIMEOUT, session)
                    .start();
        }
        return BrokerCluster.start(folder, plan.kafka(), plan.brokers(), Map.of(CONSUMER_SESSION_TIMEOUT, session));
    }

    /** The callers' own topics. How the ledger and the others are replicated is left to the bridge. */
    static void createTopics(Plan plan, BrokerCluster cluster) {
        cluster.createTopic(NAMES.requests(), partitions(plan));
        cluster.createTopic(NAMES.replies(), partitions(plan));
    }

    private static int partitions(Plan plan) {
        return Math.max(FEWEST_PARTITIONS, 2 * plan.instances());
    }

    static Simulator startSmp(Plan plan) {
        Simulator smp = Simulator.start(SimulatorSettings.builder()
                .seed(plan.seed())
                .logRows(plan.settle() ? Settling.LOG_ROWS : 0)
                .latency(Duration.ofMillis(10))
                .jitter(Duration.ofMillis(20))
                .build());
        // A command that was sent too early can then overtake the one before it.
        smp.faults().withProbability(0.05, Fault.delayExecution(Duration.ofMillis(50)));
        return smp;
    }

    static BridgeSettings bridge(Plan plan, Broker broker, Simulator smp, Path build, Workspace workspace) {
        BridgeSettings settings = BridgeSettings.of(broker.bootstrapServers(), smp.port(), NAMES)
                .set("topics.partitions", partitions(plan))
                .set("kafka.group.protocol", plan.protocol().name().toLowerCase(Locale.ROOT))
                .set("kafka.transaction.timeout.ms", sessionTimeout(plan).toMillis())
                .set("claim-lease", "2s")
                .set(
                        "smp.endpoints",
                        List.of(Ports.LOOPBACK + ":" + smp.port(), Ports.LOOPBACK + ":" + smp.secondPort()))
                .set("smp.connections", CONNECTIONS)
                .set("smp.sessions-per-connection", SESSIONS)
                .set("smp.transactions-per-session", TRANSACTIONS)
                .set("smp.ack-timeout", ACK_TIMEOUT.toMillis() + "ms")
                .set("smp.heartbeat", "1s")
                .set("smp.login-retry", "200ms");
        if (plan.protocol() == GroupProtocol.CLASSIC) {
            settings.set("kafka.session.timeout.ms", sessionTimeout(plan).toMillis());
            settings.set("kafka.heartbeat.interval.ms", 300);
        }
        List<String> catalogues = new ArrayList<>();
        if (plan.settle()) {
            catalogues.add("unconfirmed-log");
            Settling.configure(settings);
        }
        // A released version may know neither the effect "busy" nor the journal.
        if (build.equals(Home.folder())) {
            settings.set("topics.journal", NAMES.journal());
            catalogues.add(BusyCatalogue.writeIn(workspace));
        }
        settings.set("catalogue.files", catalogues);
        return settings;
    }
}
