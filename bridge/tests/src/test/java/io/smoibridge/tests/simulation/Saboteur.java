package io.smoibridge.tests.simulation;

import io.smoibridge.service.config.Route;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Strikes the faults that the bridge must heal by itself. */
final class Saboteur {
    private static final List<Duration> CLOCK_ERRORS = List.of(
            Duration.ofDays(30),
            Duration.ofDays(-30),
            Duration.ofMinutes(1),
            Duration.ofSeconds(-5),
            Duration.ofMillis(500));

    private final Site site;
    private final World world;
    private int faults;

    Saboteur(Site site) {
        this.site = site;
        this.world = site.world;
    }

    int faults() {
        return faults;
    }

    void strike(Fault fault) {
        SimulatedBridge victim = world.pick(site.bridges);
        if (!victim.isServing() || (site.setup.format1() && Fault.NEED_FORMAT_2.contains(fault))) {
            return;
        }
        faults++;
        world.note("fault: " + fault);
        switch (fault) {
            case CRASH, CRASH_AND_LOSE_DISK, POWER_CUT, OLD_DISK -> atAnyMoment(victim, () -> crash(victim, fault));
            case FREEZE -> atAnyMoment(victim, () -> freeze(victim.process()));
            case RESTART -> victim.stop(victim::startLater);
            case HAND_OVER -> site.group.revokeAny();
            case TOPICS_CHANGE -> victim.restoreAll();
            case TOPIC_GROWS -> grow();
            case STALE_LEADER -> {
                site.kafka.answerAsStaleLeader(world.upTo(Duration.ofSeconds(2)));
                site.group.revokeAny();
            }
            case COMMIT_GOES_WRONG -> victim.commitMishaps().add(world.pick(SimulatedProducer.Mishap.PASSING));
            case KAFKA_AWAY -> site.kafka.goAway(world.upTo(Duration.ofSeconds(3)));
            case SMP_AWAY -> victim.loseSmp(world.upTo(Duration.ofSeconds(3)));
            case SMP_BUSY -> spoilCommands(List.of(SimulatedSmp.Mishap.BUSY));
            case COMMAND_GOES_WRONG -> spoilCommands(List.of(SimulatedSmp.Mishap.values()));
            case WRONG_CLOCK -> victim.setClockWrong(world.pick(CLOCK_ERRORS), world.upTo(Duration.ofSeconds(4)));
            case PAUSE -> {
                victim.reload(Duration.ZERO, setup -> setup.withPause(true));
                victim.reload(world.upTo(Duration.ofSeconds(3)), setup -> setup.withPause(false));
            }
            case RELOAD -> victim.reload(Duration.ZERO, Setup::withOtherRules);
        }
    }

    private void crash(SimulatedBridge victim, Fault fault) {
        victim.crash(fault == Fault.POWER_CUT);
        if (fault == Fault.CRASH_AND_LOSE_DISK) {
            victim.loseDisk();
        } else if (fault == Fault.OLD_DISK) {
            victim.restoreDisk();
        }
        victim.startLater();
    }

    private void spoilCommands(List<SimulatedSmp.Mishap> mishaps) {
        for (int left = 1 + world.random().nextInt(4); left > 0; left--) {
            site.smp.mishaps().add(world.pick(mishaps));
        }
    }

    /** The callers use the new partitions at once. The group and each bridge learn of them in their own time. */
    void grow() {
        String topic = world.pick(site.setup.requestTopics());
        int count = site.kafka.partitions(topic) + 1 + world.random().nextInt(2);
        world.note(topic + " grows to " + count);
        Stream.of(topic, Route.ledgerOf(topic)).forEach(each -> site.kafka.ensure(each, count));
        SimulatedGroup group = site.group;
        world.after(world.upTo(Duration.ofSeconds(2)), () -> group.serve(topic, count));
        site.bridges.forEach(bridge -> world.after(world.upTo(Duration.ofSeconds(4)), bridge::restoreAll));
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
}
