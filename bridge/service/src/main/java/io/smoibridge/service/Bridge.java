package io.smoibridge.service;

import static java.util.Objects.requireNonNull;

import io.smoibridge.client.SmoiClient;
import io.smoibridge.schemas.registry.SchemaNotRegisteredException;
import io.smoibridge.schemas.registry.SchemaRegistry;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.intake.Intake;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.ledger.LedgerCache;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.ledger.LedgerReader;
import io.smoibridge.service.ledger.Window;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.pipeline.Engine;
import io.smoibridge.service.pipeline.PipelineThread;
import io.smoibridge.service.pipeline.Restorer;
import io.smoibridge.service.reply.Encoding;
import io.smoibridge.service.reply.Formats;
import io.smoibridge.service.topics.Layout;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicSetup;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running bridge: it starts the parts in order, and stops them in the opposite one. Safe for any thread. */
public final class Bridge implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

    /** For each step of a stop that comes after the drain. */
    private static final Duration STEP = Duration.ofSeconds(3);

    /** Beyond any wait that a thread makes by design. */
    private static final Duration STUCK_AFTER = Duration.ofMinutes(2);

    private final BridgeConfig config;
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final Deque<AutoCloseable> parts;
    private final Formats formats;
    private final Intake intake;
    private final Committer committer;
    private final SmoiClient client;
    private final Engine engine;

    /**
     * Waits for as long as Kafka is away; an interrupt ends the wait.
     *
     * @throws SetupException if the promises could not be kept as things are set up
     */
    public static Bridge start(BridgeConfig config, BridgeMetrics metrics) {
        Deque<AutoCloseable> parts = new ArrayDeque<>();
        try {
            Bridge bridge = new Bridge(config, metrics, Clock.systemUTC(), parts);
            bridge.engine.start();
            return bridge;
        } catch (RuntimeException e) {
            closeAll(parts);
            throw forOperator(e) instanceof SetupException setup ? setup : e;
        }
    }

    private Bridge(BridgeConfig config, BridgeMetrics metrics, Clock clock, Deque<AutoCloseable> parts) {
        this.config = config;
        this.parts = parts;
        String group = config.kafka().groupId();
        String instance =
                group + "-" + keep(parts, StateDir.open(config.stateDir())).instanceId();
        LedgerCache cache = keep(parts, new LedgerCache(config.stateDir(), Window.of(config)));

        KafkaClients clients = new KafkaClients(config.kafka());
        Admin admin = clients.admin();
        parts.push(() -> admin.close(Duration.ZERO));
        TopicSetup topics = new TopicSetup(admin, config);
        Layout layout = topics.prepare(clients);

        PipelineThread thread = keep(parts, new PipelineThread(this::fail));
        formats = new Formats(
                config.registry() == null ? null : keep(parts, new SchemaRegistry(config.registry())),
                thread.scheduler());
        Encoding forNotifications = eventEncoding(config.topics().notifications(), Wire.NOTIFICATION);
        Encoding forDoubts = eventEncoding(config.topics().doubts(), Wire.DOUBT);

        intake = new Intake(clients, config, instance, thread);
        committer =
                keep(parts, new Committer(() -> clients.transactionalProducer(instance), intake::metadata, metrics));
        Restorer restorer = keep(
                parts,
                new Restorer(topics, new LedgerReader(clients.ledgerConsumer(), admin, cache, group), committer));
        client = keep(parts, SmoiClient.start(config.smp(), thread.eventLoop()));
        metrics.watchSmp(client);
        engine = new Engine(
                new Engine.Surroundings(
                        config, layout, admin, client, formats, intake, committer, restorer, thread, metrics, clock),
                forNotifications,
                forDoubts);
        LOG.info("Starting as {}", instance);
    }

    private static Throwable forOperator(Throwable error) {
        return error instanceof LedgerException || error instanceof SchemaNotRegisteredException
                ? new SetupException(requireNonNull(error.getMessage()), error)
                : error;
    }

    private Encoding eventEncoding(String topic, Wire<?> wire) {
        return requireNonNull(
                formats.encoding(config.eventsFormat(), topic, wire).block());
    }

    private static <T extends AutoCloseable> T keep(Deque<AutoCloseable> parts, T part) {
        parts.push(part);
        return part;
    }

    /** Empty when requests are being served. */
    public List<String> whyNotReady() {
        if (stopping.get()) {
            return List.of("stopping");
        }
        Stream<String> kafka = Stream.of(intake.problem(), committer.problem(), formats.problem())
                .flatMap(Optional::stream);
        return Stream.concat(kafka, engine.problems().stream()).toList();
    }

    /** Empty unless a restart would help. An outage of Kafka or the SMP is no reason. */
    public List<String> whyNotLive() {
        return Stream.of(engine.pulse(), intake.pulse(), committer.pulse())
                .flatMap(pulse -> pulse.stuck(STUCK_AFTER.plus(config.drainTimeout())).stream())
                .toList();
    }

    /** Completes once the bridge has stopped; exceptionally, where it had to stop by itself. */
    public CompletableFuture<Void> stopped() {
        return stopped.copy();
    }

    private void fail(Throwable error) {
        if (failure.compareAndSet(null, error)) {
            if (!(error instanceof SetupException)) {
                // At once, so that as little as possible is staged from a state that cannot be trusted.
                committer.abandon();
            }
            new Thread(this::close, "smoi-stop").start();
        }
    }

    /** Waits up to {@code drain-timeout} for the commands that run, commits their answers, and leaves the group. */
    @Override
    public void close() {
        if (stopping.compareAndSet(false, true)) {
            try {
                stop();
            } finally {
                Throwable error = failure.get();
                if (error == null) {
                    stopped.complete(null);
                } else {
                    stopped.completeExceptionally(forOperator(error));
                }
            }
        }
        stopped.exceptionally(error -> null).join();
    }

    private void stop() {
        Throwable error = failure.get();
        boolean orderly = error == null || error instanceof SetupException;
        LOG.info("Stopping");
        if (orderly && !Futures.completes(engine.drain(), config.drainTimeout())) {
            LOG.warn("Gave up waiting after drain-timeout. Writes that are still open will end UNKNOWN.");
        }
        Futures.completes(engine.halt(), STEP);
        CompletableFuture<Void> left = intake.stop();
        Futures.completes(client.shutdown().toFuture(), STEP);
        if (orderly) {
            Futures.completes(engine.flushNotifications(), STEP);
        }
        Futures.completes(left, STEP);
        Futures.completes(engine.close(), STEP);
        closeAll(parts);
        LOG.info("Stopped");
    }

    private static void closeAll(Deque<AutoCloseable> parts) {
        // An interrupt that ended the start would cut each of these short.
        boolean interrupted = Thread.interrupted();
        for (AutoCloseable part : parts) {
            try {
                part.close();
            } catch (Exception e) {
                LOG.warn("A part did not close cleanly", e);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
