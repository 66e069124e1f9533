package io.smoibridge.harness.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import kafka.coordinator.transaction.TransactionCoordinator;
import kafka.server.BrokerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.ReplicaManager;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** Apache Kafka itself, as one KRaft node in this JVM. Safe for any thread. */
public final class EmbeddedBroker implements Broker {
    static final int NODE_ID = 1;
    static final String CONTROLLER = "CONTROLLER";

    private static final Duration SLOW_METADATA = Duration.ofMillis(400);

    private final Map<String, String> properties;
    private final String bootstrapServers;
    private final @Nullable String secureServers;
    private @Nullable KafkaRaftServer server;
    private boolean closed;

    private EmbeddedBroker(Map<String, String> properties, String bootstrapServers, @Nullable String secureServers) {
        this.properties = properties;
        this.bootstrapServers = bootstrapServers;
        this.secureServers = secureServers;
    }

    /** The folder is for its data, and the caller deletes it. */
    public static BrokerBuilder in(Path folder) {
        return new BrokerBuilder(folder);
    }

    static EmbeddedBroker format(Path folder, Map<String, String> properties, String plain, @Nullable String secure) {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(NODE_ID)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName(CONTROLLER)
                    .addDirectory(folder.toString())
                    .setMetadataLogDirectory(folder.toString())
                    .run();
        } catch (Exception e) {
            throw new HarnessException("Cannot prepare " + folder + " for Kafka: " + e.getMessage(), e);
        }
        EmbeddedBroker broker = new EmbeddedBroker(properties, plain, secure);
        broker.start();
        return broker;
    }

    @Override
    public String bootstrapServers() {
        return bootstrapServers;
    }

    /** The address of {@link BrokerBuilder#secureListener}. */
    public String secureServers() {
        return requireNonNull(secureServers, "No secure listener was asked for.");
    }

    /** Starts it again after {@link #stop}, on the same ports and data. */
    public synchronized void start() {
        if (server != null || closed) {
            return;
        }
        try {
            server = new KafkaRaftServer(new KafkaConfig(properties, false), Time.SYSTEM);
            server.startup();
        } catch (RuntimeException e) {
            stop();
            throw new HarnessException("Kafka did not start: " + e.getMessage(), e);
        }
    }

    public synchronized void stop() {
        if (server != null) {
            stopTransactionCoordinator(server);
            shutDown(server);
        }
    }

    /**
     * Stops it as SIGTERM would, which can leave a transaction hanging. For that, the transaction must end after the
     * broker has learnt that its partitions have no leader, and before it has given them up. That moment is drawn out
     * here, as if the thread that does both had to wait for a core.
     */
    public synchronized void stopCarelessly() {
        if (server != null) {
            Object lock = field(
                    ReplicaManager.class,
                    "replicaStateChangeLock",
                    brokerOf(server).replicaManager());
            CompletableFuture<Boolean> held = new CompletableFuture<>();
            new Thread(() -> hold(lock, held), "slow-metadata").start();
            Waits.result("the broker's lock", held);
            shutDown(server);
        }
    }

    private static void hold(Object lock, CompletableFuture<Boolean> held) {
        synchronized (lock) {
            held.complete(true);
            Waits.pause(SLOW_METADATA);
        }
    }

    private void shutDown(KafkaRaftServer running) {
        running.shutdown();
        running.awaitShutdown();
        server = null;
    }

    /**
     * The shutdown of the only broker leaves every partition without a leader. If a transaction ends at that moment, Kafka 4.4.0
     * takes its partitions for deleted, and leaves it open in them for good (KAFKA-20734). Kafka has no public way to the coordinator.
     */
    private static void stopTransactionCoordinator(KafkaRaftServer server) {
        Optional.ofNullable(brokerOf(server).transactionCoordinator()).ifPresent(TransactionCoordinator::shutdown);
    }

    private static BrokerServer brokerOf(KafkaRaftServer server) {
        return (BrokerServer) ((Option<?>) field(KafkaRaftServer.class, "broker", server)).get();
    }

    private static Object field(Class<?> type, String name, Object owner) {
        try {
            Field field = type.getDeclaredField(name);
            field.setAccessible(true);
            return field.get(owner);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(type.getSimpleName() + " has changed", e);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        stop();
    }
}
