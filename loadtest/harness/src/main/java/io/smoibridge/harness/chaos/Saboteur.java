package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.Folders;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Faults;
import io.smoibridge.simulator.Habit;
import io.smoibridge.simulator.Sickness;
import io.smoibridge.simulator.Simulator;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Strikes one fault at a time, each while commands are in flight, and returns once its cause is gone. */
final class Saboteur {
    private static final int SESSION_GONE = 27;
    private static final Duration ACKS_OUT = Duration.ofMillis(200);

    /** Long enough for a second round of commands to time out. */
    private static final Duration BAD_SPELL = Tuning.ACK_TIMEOUT.multipliedBy(2);

    /** Commands a second, which is less than the lowest load. */
    private static final int NARROW_RATE = 50;

    private final Fleet fleet;
    private final BrokerFaults brokers;
    private final OperatorFaults operator;
    private final HangFault hang;
    private final FailOver failOver;
    private final Duration sessionTimeout;
    private final Simulator smp;
    private final SplittableRandom random;
    private final Deque<Habit> habits = new ArrayDeque<>();

    Saboteur(Testbed testbed, Plan plan) {
        this.fleet = testbed.fleet;
        this.smp = testbed.smp;
        this.random = new SplittableRandom(plan.seed());
        this.brokers = new BrokerFaults(testbed, random);
        this.operator = new OperatorFaults(testbed);
        this.hang = new HangFault(testbed, plan);
        this.failOver = new FailOver(testbed, plan);
        this.sessionTimeout = Tuning.sessionTimeout(plan);
    }

    /** Returns what it struck. */
    String strike(FaultKind kind) {
        int victim = 1 + random.nextInt(fleet.size());
        Duration span = Duration.ofMillis(500 + random.nextInt(1_500));
        if (kind.isCrash()) {
            fleet.awaitWork(victim);
        } else {
            fleet.await("commands at the SMP", () -> smp.stats().open() > 0);
        }
        Faults faults = smp.faults();
        String target = kind.isCrash() ? " bridge " + victim : "";
        switch (kind) {
            case KILL -> kill(victim, () -> {});
            case KILL_BUSY -> killBusy(victim);
            case KILL_AND_WIPE ->
                kill(victim, () -> Folders.delete(fleet.get(victim).stateDir()));
            case FREEZE -> during(sessionTimeout.plus(span), fleet.get(victim)::freeze, fleet.get(victim)::thaw);
            case ROLLING_RESTART -> restartEach();
            case LOST_ACKS -> inject(10, Fault.dropAck(), Fault.lateAck(Tuning.ACK_TIMEOUT.plusMillis(300)));
            case BAD_ACKS -> spoilAcks();
            case CUT_LINKS -> inject(5, Fault.closeLink());
            case SILENCE -> during(Tuning.ACK_TIMEOUT.plus(span), faults::silence, faults::endSilence);
            case LOST_SESSIONS -> loseSessions();
            case SMP_RESTART -> restartSmp(span);
            case SMP_NARROW -> during(BAD_SPELL.plus(span), () -> faults.narrow(NARROW_RATE), faults::widen);
            case SMP_MUTE -> sicken(Sickness.MUTE, span);
            case SMP_SESSION_CLOSED -> sicken(Sickness.SESSION_CLOSED, span);
            case SMP_LINK_CLOSED -> sicken(Sickness.LINK_CLOSED, span);
            case SMP_FORGETFUL -> sicken(Sickness.FORGETFUL, span);
            case SMP_BUSY -> sicken(Sickness.BUSY, span);
            case SMP_UNLISTED_CODE -> sicken(Sickness.UNLISTED_CODE, span);
            case SMP_HABIT -> target = " " + adoptHabit(span).label();
            case OFFSET_RESET -> target = " to the " + operator.resetOffsets(random.nextBoolean());
            case GROW_TOPIC -> target = " to " + operator.growTopic();
            case BROKER_RESTART -> target = " broker " + brokers.restart(span);
            case KILL_LEADER -> target = " broker " + brokers.killLeader();
            case KILL_GROUP_COORDINATOR -> target = " broker " + brokers.killGroupCoordinator();
            case KILL_TRANSACTION_COORDINATOR -> target = " broker " + brokers.killTransactionCoordinator();
            case FREEZE_BROKER -> target = " " + brokers.freeze(span);
            case ISOLATE_BROKER -> target = " " + brokers.isolate(span);
            case HANGING_TRANSACTION -> target = ": " + hang.strike();
            case FAIL_OVER -> failOver.strike();
        }
        fleet.awaitReady();
        return kind + target;
    }

    private void kill(int victim, Runnable whileDown) {
        fleet.kill(victim);
        whileDown.run();
        fleet.launch(victim);
    }

    /** The worst case for doubts: the SMP has run a command in every slot, and answered none. */
    private void killBusy(int victim) {
        smp.faults().holdAcks();
        fleet.awaitWork(victim);
        Waits.within(Tuning.ACK_TIMEOUT.dividedBy(2), () -> fleet.inFlight(victim) >= Tuning.IN_FLIGHT_LIMIT);
        kill(victim, smp.faults()::releaseAcks);
    }

    private void restartEach() {
        for (int instance = 1; instance <= fleet.size(); instance++) {
            fleet.awaitWork(instance);
            fleet.stop(instance);
            fleet.launch(instance);
            fleet.awaitReady();
        }
    }

    private void spoilAcks() {
        inject(5, Fault.doubleAck(), Fault.garbleAck());
        // A corrupt frame ends its link, and would take the other ACKs with it.
        Waits.pause(ACKS_OUT);
        inject(2, Fault.corruptFrame());
    }

    private void loseSessions() {
        inject(2, Fault.refuse(SESSION_GONE), Fault.executeAndAnswer(SESSION_GONE));
        smp.faults().endSessions();
        fleet.await("new sessions", () -> smp.stats().sessions() > 0);
        smp.faults().loseSessions();
    }

    private void sicken(Sickness sickness, Duration span) {
        during(BAD_SPELL.plus(span), () -> smp.faults().sicken(sickness), smp.faults()::recover);
    }

    /** Each in its turn. The connections are cut, since many habits show only at a login. */
    private Habit adoptHabit(Duration span) {
        if (habits.isEmpty()) {
            List<Habit> all = new ArrayList<>(List.of(Habit.values()));
            Collections.shuffle(all, new Random(random.nextLong()));
            habits.addAll(all);
        }
        Habit habit = habits.remove();
        during(
                BAD_SPELL.plus(span),
                () -> {
                    smp.faults().adopt(habit);
                    smp.faults().closeLinks();
                },
                smp.faults()::dropHabits);
        return habit;
    }

    private void restartSmp(Duration downtime) {
        smp.faults().refuseLogins();
        during(downtime, smp.faults()::stopListening, smp.faults()::listen);
        long refused = smp.stats().refusedLogins();
        fleet.await("a login to refuse", () -> smp.stats().refusedLogins() > refused);
        smp.faults().acceptLogins();
    }

    /** Returns once each fault has met so many commands. */
    private void inject(int count, Fault... faults) {
        AtomicInteger left = new AtomicInteger(count * faults.length);
        for (Fault fault : faults) {
            smp.faults().next(count, command -> left.decrementAndGet() >= 0, fault);
        }
        fleet.await("commands to meet the fault", () -> left.get() == 0);
    }

    private static void during(Duration span, Runnable begin, Runnable end) {
        begin.run();
        Waits.pause(span);
        end.run();
    }
}
