package io.smoibridge.harness.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.audit.Evidence;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.audit.Promise;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.CommitMetadata;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One seeded run of two or three bridges under faults, on one thread and with no broker. The bridges are the production
 * classes; Kafka, the SMP and time are simulated. The audit of the chaos runs judges it.
 */
final class Simulation {

    /** @param history what happened, which the seed fixes line for line */
    record Result(List<String> breaches, Findings findings, boolean growthForgotten, List<String> history) {}

    private static final int ROUNDS = 10;

    /** Enough for a growth to be forgotten. */
    private static final int ROUNDS_OF_A_LONG_RUN = 150;

    private static final Duration LONGEST_ROUND = Duration.ofMillis(900);
    private static final Duration TIME_TO_HEAL = Duration.ofMinutes(3);

    private final World world;
    private final boolean harmless;
    private final Setup setup;
    private final SimulatedKafka kafka;
    private final SimulatedGroup group;
    private final SimulatedSmp smp = new SimulatedSmp();
    private final SimulatedCallers callers;
    private final List<SimulatedBridge> bridges = new ArrayList<>();
    private final Set<SimulatedBridge> restarting = new HashSet<>();
    private final List<String> breaches = new ArrayList<>();
    private int faults;

    private Simulation(long seed) {
        world = new World(seed);
        harmless = world.chance(10);
        setup = harmless ? Setup.PATIENT : world.pick(Setup.ALL);
        // A transaction that outlasts the session is still open when the next owner comes.
        kafka = new SimulatedKafka(world, Duration.ofSeconds(harmless || world.chance(70) ? 10 : 1));
        group = new SimulatedGroup(world, Setup.SESSION_TIMEOUT);
        callers = new SimulatedCallers(
                world,
                kafka,
                isFormat1() || world.chance(25) ? List.of(Partitioner.JAVA) : List.of(Partitioner.values()));
    }

    static Result run(long seed) {
        Simulation simulation = new Simulation(seed);
        try {
            simulation.play();
        } catch (RuntimeException | AssertionError e) {
            simulation.breaches.add(e + (e.getCause() == null ? "" : ": " + e.getCause()));
            Throwable root = e.getCause() == null ? e : e.getCause();
            Stream.of(root.getStackTrace()).limit(12).forEach(frame -> simulation.world.note("at " + frame));
        }
        return simulation.judge();
    }

    private void play() {
        Names names = Setup.NAMES;
        int partitions = 1 + world.random().nextInt(3);
        Stream.of(names.requests(), names.ledger()).forEach(topic -> kafka.ensure(topic, partitions));
        Stream.of(names.replies(), names.doubts(), names.deadLetters(), names.notifications())
                .forEach(topic -> kafka.ensure(topic, 1));
        group.serve(names.requests(), partitions);
        for (int left = world.chance(50) ? 2 : 3; left > 0; left--) {
            bridges.add(new SimulatedBridge(world, kafka, group, smp, setup, "bridge" + left));
        }
        bridges.forEach(SimulatedBridge::start);

        int rounds = !isFormat1() && world.chance(2) ? ROUNDS_OF_A_LONG_RUN : ROUNDS;
        for (int round = 0; round < rounds; round++) {
            callers.sendBurst();
            world.runFor(world.upTo(Duration.ofMillis(10)));
            if (rounds > ROUNDS && round == ROUNDS) {
                grow();
            } else if (round < ROUNDS || world.chance(5)) {
                strike(world.pick(harmless ? Fault.HARMLESS : List.of(Fault.values())), world.pick(bridges));
            } else if (world.chance(30)) {
                callers.changeSubscribers();
            }
            callers.sendBurst();
            runAndWatch(world.upTo(LONGEST_ROUND));
        }
        bridges.forEach(bridge -> bridge.process().clearTraps());
        heal();
    }

    private boolean isFormat1() {
        return setup.config().ledger().holdsFormat1();
    }

    private void strike(Fault fault, SimulatedBridge victim) {
        if (restarting.contains(victim)
                || !victim.process().isRunning()
                || (isFormat1() && Fault.NEED_FORMAT_2.contains(fault))) {
            return;
        }
        faults++;
        world.note("fault: " + fault);
        switch (fault) {
            case CRASH, CRASH_AND_LOSE_DISK ->
                atAnyMoment(victim, () -> {
                    victim.crash(fault == Fault.CRASH_AND_LOSE_DISK);
                    startLater(victim);
                });
            case FREEZE -> atAnyMoment(victim, () -> freeze(victim.process()));
            case RESTART -> {
                restarting.add(victim);
                victim.stop(() -> startLater(victim));
            }
            case HAND_OVER -> group.revokeAny();
            case TOPICS_CHANGE -> victim.restoreAll();
            case TOPIC_GROWS -> grow();
            case STALE_LEADER -> {
                kafka.answerAsStaleLeader(world.upTo(Duration.ofSeconds(2)));
                group.revokeAny();
            }
            case COMMIT_GOES_WRONG ->
                victim.commitMishaps().add(world.pick(List.of(SimulatedProducer.Mishap.values())));
            case KAFKA_AWAY -> kafka.goAway(world.upTo(Duration.ofSeconds(3)));
            case SMP_AWAY -> victim.loseSmp(world.upTo(Duration.ofSeconds(3)));
            case COMMAND_GOES_WRONG -> {
                for (int left = 1 + world.random().nextInt(4); left > 0; left--) {
                    smp.mishaps().add(world.pick(List.of(SimulatedSmp.Mishap.values())));
                }
            }
        }
    }

    /** The callers use the new partitions at once. The group and each bridge learn of them in their own time. */
    private void grow() {
        int count =
                kafka.partitions(Setup.NAMES.requests()) + 1 + world.random().nextInt(2);
        world.note("the topic grows to " + count);
        Stream.of(Setup.NAMES.requests(), Setup.NAMES.ledger()).forEach(topic -> kafka.ensure(topic, count));
        world.after(world.upTo(Duration.ofSeconds(2)), () -> group.serve(Setup.NAMES.requests(), count));
        bridges.forEach(bridge -> world.after(world.upTo(Duration.ofSeconds(4)), bridge::restoreAll));
    }

    private void atAnyMoment(SimulatedBridge victim, Runnable fault) {
        if (world.chance(15)) {
            fault.run();
        } else {
            // Between its offsets and its commit, a transaction is at its most dangerous.
            SimulatedProcess.Moment moment = world.chance(30)
                    ? SimulatedProcess.Moment.BEFORE_COMMIT
                    : world.pick(List.of(SimulatedProcess.Moment.values()));
            victim.process().trap(moment, fault);
        }
    }

    private void freeze(SimulatedProcess process) {
        world.note(process + " freezes");
        process.freeze();
        world.after(world.upTo(Setup.SESSION_TIMEOUT.multipliedBy(3)), () -> {
            world.note(process + " wakes");
            process.thaw();
        });
    }

    private void startLater(SimulatedBridge bridge) {
        restarting.add(bridge);
        world.after(world.upTo(Setup.SESSION_TIMEOUT.multipliedBy(2)), () -> {
            restarting.remove(bridge);
            bridge.start();
        });
    }

    /** Runs until each request has a reply, and on until every process that could write a second one has woken. */
    private void heal() {
        long end = world.nanoTime() + TIME_TO_HEAL.toNanos();
        while (world.nanoTime() < end && !isHealed()) {
            runAndWatch(Duration.ofMillis(500));
        }
        runAndWatch(Setup.SESSION_TIMEOUT);
    }

    private boolean isHealed() {
        return kafka.readCommitted(Setup.NAMES.replies()).size() >= callers.sent()
                && kafka.isQuiet()
                && bridges.stream().allMatch(bridge -> bridge.process().isRunning());
    }

    private void runAndWatch(Duration time) {
        int limit = kafka.partitions(Setup.NAMES.requests())
                * (Setup.BUFFER_RECORDS + 3 * SimulatedConsumer.MOST_IN_A_POLL);
        if (world.runUntil(() -> mostBuffered() > limit, time)) {
            throw new AssertionError(Promise.BOUNDED.title() + ": a bridge holds over " + limit + " records");
        }
    }

    private long mostBuffered() {
        long most = 0;
        for (SimulatedBridge bridge : bridges) {
            most = Math.max(most, bridge.bufferedRecords());
        }
        return most;
    }

    private Result judge() {
        Names names = Setup.NAMES;
        Evidence evidence = new Evidence();
        for (ConsumerRecord<byte[], byte[]> record : kafka.readCommitted(names.requests())) {
            if (record.headers().lastHeader("smoi-forwarded") == null) {
                Source source = new Source(record.topic(), record.partition(), record.offset());
                evidence.request(source, new String(record.key(), UTF_8), Wire.REQUEST.read(record.value()));
            }
        }
        kafka.readCommitted(names.replies())
                .forEach(record -> evidence.reply(new String(record.key(), UTF_8), Wire.REPLY.read(record.value())));
        kafka.readCommitted(names.doubts()).forEach(record -> evidence.doubt(Wire.DOUBT.read(record.value())));
        Findings findings = evidence.judge(smp.journal());
        findings.breaches().forEach(breach -> breaches.add(breach.toString()));

        int mostDoubts =
                harmless ? 0 : faults * Math.max(4, 2 * setup.config().smp().inFlightLimit());
        if (findings.doubts().size() > mostDoubts) {
            breaches.add(Promise.BOUNDED.title() + ": " + findings.doubts().size() + " doubts, where " + mostDoubts
                    + " may be");
        }
        boolean growthForgotten = kafka.commits().values().stream()
                .flatMap(commit -> CommitMetadata.parse(commit).map(CommitMetadata::homes).stream())
                .anyMatch(homes -> homes.isSettled() && homes.counts().size() > 1);
        return new Result(breaches, findings, growthForgotten, world.history());
    }
}
