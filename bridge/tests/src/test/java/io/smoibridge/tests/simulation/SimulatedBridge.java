package io.smoibridge.tests.simulation;

import io.smoibridge.service.BridgeCore;
import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.forwarding.FleetVersion;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.Flaw;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.ledger.RestoreProgress;
import io.smoibridge.service.partition.KafkaPorts;
import io.smoibridge.service.time.CheckedClock;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.tracing.Tracing;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** One instance of the bridge through all its lives: the production pipeline, wired to the simulated surroundings. */
final class SimulatedBridge {
    private final Site site;
    private final World world;
    private final String name;
    private final Queue<SimulatedProducer.Mishap> commitMishaps = new ArrayDeque<>();
    private SimulatedDisk disk;
    private SimulatedDisk oldDisk;
    private int disks;
    private Duration clockError = Duration.ZERO;
    private Setup setup;
    private SimulatedProcess process;
    private SimulatedConsumer consumer;
    private SimulatedSmpClient client;
    private BridgeCore pipeline;
    private Disposable pendingStart = Disposables.disposed();
    private boolean stopping;
    private String refusal;

    SimulatedBridge(Site site, String name) {
        this.site = site;
        this.world = site.world;
        this.name = name;
        this.disk = newDisk();
        this.oldDisk = disk.copy();
    }

    private SimulatedDisk newDisk() {
        return new SimulatedDisk(site.setup.config().cluster().window());
    }

    void start() {
        world.note(name + " starts");
        pendingStart.dispose();
        stopping = false;
        setup = site.setup;
        process = new SimulatedProcess(world, name);
        Configuration config = setup.config();
        refusal = config.cluster().routes().stream()
                .flatMap(route -> new SimulatedCluster(site.kafka).flawOf(route, config, world).stream())
                .map(Flaw::what)
                .findFirst()
                .orElse(null);
        if (refusal == null) {
            wire(config, site.kafka, site.group, process);
        } else {
            process.kill();
        }
    }

    private void wire(Configuration config, SimulatedKafka kafka, SimulatedGroup group, SimulatedProcess life) {
        String instanceId = FleetVersion.memberName(name + "-" + disks, config.ledger());
        DedupWindow window = config.cluster().window();
        disk.use(window);
        CheckedClock clock = new CheckedClock(world.clock(() -> clockError), window.clockTolerance(), () -> life.call(
                        kafka::latency, () -> Mono.just(world.millis()))
                .toFuture());
        PipelineThread thread = new PipelineThread(life::schedule, life, error -> failed(life, error));
        SimulatedConsumer member = new SimulatedConsumer(
                world, kafka, group, life, instanceId, config.instance().drainTimeout());
        consumer = member;
        client = new SimulatedSmpClient(world, site.smp, life, config.client().inFlightLimit());
        Committer committer = new Committer(
                () -> new SimulatedProducer(world, kafka, group, life, instanceId, commitMishaps),
                member::metadata,
                life.newWorker(),
                clock,
                setup.metrics());
        RestoreProgress progress = new RestoreProgress(clock);
        List<RestorePool.Member> restoreThreads = Stream.generate(() -> new RestorePool.Member(
                        life.newWorker(),
                        new LedgerRestorer(
                                new SimulatedLedgerSource(kafka, life),
                                disk,
                                progress,
                                config.ledger().rules(),
                                clock)))
                .limit(2)
                .toList();
        KafkaPorts ports = new KafkaPorts(
                instanceId,
                new FreshTopics(
                        kafka.snapshot(),
                        life.call(kafka::latency, () -> Mono.just(kafka.snapshot())),
                        life.newWorker(),
                        clock),
                member,
                new SimulatedGroupSource(kafka, group, life),
                new RestorePool(restoreThreads, world.upTo(Duration.ofMillis(20)), clock),
                committer,
                new ReplyTopics(
                        topic -> CompletableFuture.completedFuture(
                                kafka.snapshot().get(topic)),
                        life,
                        clock),
                RecordFormats.waiting(null, life));
        pipeline = new BridgeCore(
                config,
                ports,
                client,
                clock,
                read -> life.after(world.latency(), read),
                world.random(),
                new PipelineContext(thread, clock, setup.metrics(), Tracing.OFF));
        pipeline.start(() -> member.start(pipeline.partitions()));
    }

    /** Unless the site is shut down first. */
    void startLater() {
        Disposable wanted = Disposables.single();
        pendingStart.dispose();
        pendingStart = wanted;
        world.after(world.upTo(Setup.SESSION_TIMEOUT.multipliedBy(2)), () -> {
            if (!wanted.isDisposed()) {
                start();
            }
        });
    }

    /** {@code kill -9}, or the same without power. */
    void crash(boolean powerCut) {
        world.note(name + (powerCut ? " loses power" : " crashes"));
        process.kill();
        disk.crash(world.random(), powerCut);
    }

    void shutDown() {
        pendingStart.dispose();
        commitMishaps.clear();
        if (!process.isDead()) {
            crash(false);
        }
    }

    /** With its disk goes its id, so the group waits out its session. */
    void loseDisk() {
        world.note(name + " loses its disk");
        disk = newDisk();
        disks++;
    }

    void backUpDisk() {
        oldDisk = disk.copy();
    }

    void restoreDisk() {
        world.note(name + " gets an old copy of its disk");
        disk = oldDisk.copy();
    }

    /** The steps of an orderly stop. */
    void stop(Runnable stopped) {
        world.note(name + " stops");
        stopping = true;
        SimulatedProcess life = process;
        Mono.fromFuture(pipeline.drain(), true)
                .timeout(setup.config().instance().drainTimeout(), Mono.empty(), life)
                .then(Mono.fromFuture(pipeline::halt))
                .subscribe(null, error -> failed(life, error), () -> {
                    consumer.leave();
                    life.kill();
                    stopped.run();
                });
    }

    void loseSmp(Duration time) {
        SimulatedSmpClient cut = client;
        BridgeCore cutOff = pipeline;
        cut.setConnected(false);
        process.after(time, () -> {
            cut.setConnected(true);
            cutOff.capacityChanged();
        });
    }

    void setClockWrong(Duration error, Duration time) {
        clockError = error;
        world.after(time, () -> clockError = Duration.ZERO);
    }

    /** As when its file has changed. */
    void reload(Duration delay, UnaryOperator<Setup> change) {
        process.after(delay, () -> {
            setup = change.apply(setup);
            pipeline.configure(setup.config().rules(), setup.config().flow());
        });
    }

    /** As when it sees that a topic has changed. */
    void restoreAll() {
        process.after(Duration.ZERO, () -> pipeline.partitions().restoreAll());
    }

    boolean isServing() {
        return process.isRunning() && !stopping;
    }

    /** Why it has refused to start or to serve, if it has. */
    Optional<String> refusal() {
        return process.isDead()
                ? Optional.ofNullable(refusal)
                : pipeline.ledgerProblems()
                        .filter(text -> text.contains("recover"))
                        .findFirst();
    }

    SimulatedProcess process() {
        return process;
    }

    Queue<SimulatedProducer.Mishap> commitMishaps() {
        return commitMishaps;
    }

    long bufferedRecords() {
        return process.isDead() ? 0 : pipeline.bufferedRecords();
    }

    /** Thrown from an event of its own, where no operator of Reactor can swallow it. */
    private void failed(SimulatedProcess life, Throwable error) {
        world.after(Duration.ZERO, () -> {
            throw new AssertionError(life + " stopped on an error", error);
        });
    }
}
