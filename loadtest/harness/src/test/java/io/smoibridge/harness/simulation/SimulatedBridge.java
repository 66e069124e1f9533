package io.smoibridge.harness.simulation;

import io.smoibridge.service.Pipeline;
import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.consumer.FleetVersion;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.ledger.RestoreProgress;
import io.smoibridge.service.ops.tracing.Tracing;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.ReplyTopics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** One instance of the bridge through all its lives: the production pipeline, wired to the simulated surroundings. */
final class SimulatedBridge {

    private final World world;
    private final SimulatedKafka kafka;
    private final SimulatedGroup group;
    private final SimulatedSmp smp;
    private final Setup setup;
    private final String name;
    private final Queue<SimulatedProducer.Mishap> commitMishaps = new ArrayDeque<>();
    private SimulatedDisk disk = new SimulatedDisk();
    private int disks;
    private SimulatedProcess process;
    private SimulatedConsumer consumer;
    private SimulatedSmpClient client;
    private Pipeline pipeline;

    SimulatedBridge(
            World world, SimulatedKafka kafka, SimulatedGroup group, SimulatedSmp smp, Setup setup, String name) {
        this.world = world;
        this.kafka = kafka;
        this.group = group;
        this.smp = smp;
        this.setup = setup;
        this.name = name;
    }

    void start() {
        world.note(name + " starts");
        BridgeConfig config = setup.config();
        String instanceId = FleetVersion.memberName(name + "-" + disks, config.ledger());
        SimulatedProcess life = new SimulatedProcess(world, name);
        process = life;
        PipelineThread thread = new PipelineThread(life::schedule, life, this::failed);
        consumer = new SimulatedConsumer(world, kafka, group, life, instanceId, config.drainTimeout());
        client = new SimulatedSmpClient(world, smp, life, config.smp().inFlightLimit());
        Committer committer = new Committer(
                () -> new SimulatedProducer(world, kafka, group, life, instanceId, commitMishaps),
                consumer::metadata,
                life.newWorker(),
                world,
                setup.metrics());
        RestoreProgress progress = new RestoreProgress(world);
        List<RestorePool.Member> restoreThreads = Stream.generate(() -> new RestorePool.Member(
                        life.newWorker(),
                        new LedgerRestorer(new SimulatedLedgerSource(kafka, life), disk, progress, config, world)))
                .limit(2)
                .toList();
        pipeline = new Pipeline(
                config,
                instanceId,
                new FreshTopics(
                        kafka.snapshot(),
                        life.call(kafka::latency, () -> Mono.just(kafka.snapshot())),
                        life.newWorker(),
                        world),
                consumer,
                new SimulatedGroupSource(kafka, group, life),
                new RestorePool(restoreThreads, world.upTo(Duration.ofMillis(20)), world),
                read -> life.after(world.latency(), read),
                committer,
                new ReplyTopics(
                        topic -> CompletableFuture.completedFuture(
                                kafka.snapshot().get(topic)),
                        life,
                        world),
                RecordFormats.waiting(null, life),
                client,
                thread,
                world,
                world.random(),
                setup.metrics(),
                Tracing.OFF);
        pipeline.start(() -> consumer.start(pipeline.partitions()));
    }

    /** {@code kill -9}. With its disk goes its id, so the group waits out its session. */
    void crash(boolean loseDisk) {
        world.note(name + (loseDisk ? " crashes and loses its disk" : " crashes"));
        process.kill();
        if (loseDisk) {
            disk = new SimulatedDisk();
            disks++;
        } else {
            disk.crash(world.random());
        }
    }

    /** The steps of an orderly stop. */
    void stop(Runnable stopped) {
        world.note(name + " stops");
        SimulatedProcess life = process;
        Mono.fromFuture(pipeline.drain(), true)
                .timeout(setup.config().drainTimeout(), Mono.empty(), life)
                .then(Mono.fromFuture(pipeline::halt))
                .subscribe(null, this::failed, () -> {
                    consumer.leave();
                    life.kill();
                    stopped.run();
                });
    }

    void loseSmp(Duration time) {
        SimulatedSmpClient cut = client;
        Pipeline cutOff = pipeline;
        cut.setConnected(false);
        process.after(time, () -> {
            cut.setConnected(true);
            cutOff.capacityChanged();
        });
    }

    /** As when it sees that a topic has changed. */
    void restoreAll() {
        process.after(Duration.ZERO, pipeline.partitions()::restoreAll);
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
    private void failed(Throwable error) {
        world.after(Duration.ZERO, () -> {
            throw new AssertionError(name + " stopped on an error", error);
        });
    }
}
