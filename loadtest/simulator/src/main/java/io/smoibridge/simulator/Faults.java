package io.smoibridge.simulator;

import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.simulator.prepaid.Retn;
import java.time.Duration;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a running simulator misbehave. Any thread may call it, and a change holds by the time the call returns. A
 * command meets at most one fault, that of the sickness or else of the oldest rule that picks it; logins and logouts meet none. Conditions run
 * on the simulator's thread.
 */
public final class Faults {
    /** The forms that {@link #apply} takes, for a help text. */
    public static final String SYNTAX = FaultText.SYNTAX;

    private static final int MAX_RATE = 1_000_000;
    private static final Logger LOG = LoggerFactory.getLogger(Faults.class);

    private final Smp smp;

    Faults(Smp smp) {
        this.smp = smp;
    }

    public void next(int count, Fault fault) {
        next(count, command -> true, fault);
    }

    public void next(int count, Predicate<Received> condition, Fault fault) {
        if (count < 1) {
            throw new IllegalArgumentException("a fault's count must be at least 1");
        }
        smp.loop.run(() -> smp.faultPlan.add(count, condition, fault));
    }

    public void matching(Predicate<Received> condition, Fault fault) {
        smp.loop.run(() -> smp.faultPlan.add(Long.MAX_VALUE, condition, fault));
    }

    public void withProbability(double probability, Fault fault) {
        if (!(probability >= 0 && probability <= 1)) {
            throw new IllegalArgumentException("a fault's probability must be from 0 to 1");
        }
        matching(smp.faultPlan.chance(probability), fault);
    }

    /** Lasts until {@link #recover}, or until another sickness takes its place. */
    public void sicken(Sickness sickness) {
        smp.loop.run(() -> {
            smp.faultPlan.setSickness(sickness);
            if (sickness == Sickness.FORGETFUL) {
                loseSessions();
            }
        });
    }

    /** Until {@link #dropHabits}. Sessions and connections that are there already stay. */
    public void adopt(Habit... habits) {
        smp.loop.run(() -> {
            boolean second = smp.links().stream()
                    .reduce((older, newer) -> newer)
                    .filter(Link::isOnSecondPort)
                    .isPresent();
            Stream.of(habits).forEach(habit -> smp.habits.adopt(habit, second));
        });
    }

    public void dropHabits() {
        smp.loop.run(smp.habits::dropAll);
    }

    public void recover() {
        smp.loop.run(() -> smp.faultPlan.setSickness(null));
    }

    /**
     * Commands of all connections wait in one queue, and execute at this rate; the latency comes on top. Logins,
     * logouts and heartbeats do not queue.
     */
    public void narrow(int perSecond) {
        if (perSecond < 1 || perSecond > MAX_RATE) {
            throw new IllegalArgumentException("a narrow SMP's rate must be from 1 to " + MAX_RATE + " a second");
        }
        smp.loop.run(() -> smp.queue.setRate(perSecond));
    }

    /** Ends {@link #narrow}. The commands that wait execute at once. */
    public void widen() {
        smp.loop.run(() -> smp.queue.setRate(0));
    }

    public int queuedCommands() {
        return smp.loop.call(smp.queue::size);
    }

    /** Commands go on executing, and their ACKs wait for {@link #releaseAcks}. */
    public void holdAcks() {
        holdAcks(command -> true);
    }

    public void holdAcks(Predicate<Received> condition) {
        smp.loop.run(() -> smp.faultPlan.startHolding(condition));
    }

    public int heldAcks() {
        return smp.loop.call(smp.faultPlan::held);
    }

    public void releaseAcks() {
        smp.loop.run(smp.faultPlan::release);
    }

    /** The connections now open stay so, but read and write nothing. New ones work. */
    public void silence() {
        smp.loop.run(() -> smp.links().forEach(link -> link.setSilent(true)));
    }

    /** Silences new connections too, as when the server's process hangs. */
    public void freeze() {
        smp.loop.run(() -> {
            smp.listeners().forEach(each -> each.setFrozen(true));
            silence();
        });
    }

    /** Commands that were sent meanwhile now execute, and waiting ACKs go out. */
    public void endSilence() {
        smp.loop.run(() -> {
            smp.listeners().forEach(each -> each.setFrozen(false));
            smp.links().forEach(link -> link.setSilent(false));
        });
    }

    /** Forgets every session without a word. Open transactions are still answered. */
    public void loseSessions() {
        smp.loop.run(() -> smp.sessions.forget(session -> true));
    }

    /** The same for the sessions of one connection, numbered from 1 in the order of connecting. */
    public void loseSessions(int connection) {
        smp.loop.run(() -> smp.sessions.forget(session -> session.link().number() == connection));
    }

    /** Ends every session with {@code DLGEND}. Open transactions run, but are never answered. */
    public void endSessions() {
        String farewell =
                "ACK:LOGOUT: RETN=" + Retn.SESSION_ENDED.code() + ", DESC=\"" + Retn.SESSION_ENDED.text() + "\"";
        smp.loop.run(() -> smp.sessions.all().forEach(session -> {
            session.link().send(smp.acks.unsolicited(session, SessionControl.DLGEND, 0, farewell));
            session.cutOff();
            smp.sessions.end(session);
        }));
    }

    /** Answers every login with "busy". */
    public void refuseLogins() {
        smp.loop.run(() -> smp.sessions.refuseLogins(Long.MAX_VALUE, Retn.BUSY.code()));
    }

    /** Answers the next logins with this code; 5 is a clash of session ids. */
    public void refuseLogins(int count, int retn) {
        smp.loop.run(() -> smp.sessions.refuseLogins(count, retn));
    }

    public void acceptLogins() {
        refuseLogins(0, 0);
    }

    public void closeLinks() {
        smp.loop.run(() -> smp.links().forEach(Link::close));
    }

    /** Closes the port and every connection. Accounts and the journal are kept. */
    public void stopListening() {
        smp.loop.run(() -> smp.listeners().forEach(Listener::stop));
        smp.loop.awaitSelection();
    }

    /** Opens the same port again; throws {@link IllegalStateException} if that is taken. */
    public void listen() {
        smp.loop.call(smp::listeners).forEach(this::listen);
    }

    void listen(Listener listener) {
        Throwable failure =
                smp.loop.call(listener::listen).awaitUninterruptibly().cause();
        if (failure != null) {
            throw new IllegalStateException(
                    "the simulator cannot listen on " + smp.settings.host() + ":" + smp.loop.call(listener::port) + " ("
                            + failure.getMessage() + "); choose another address or port",
                    failure);
        }
    }

    public void restart() {
        stopListening();
        listen();
    }

    /** Returns once the server is down; it comes back by itself. */
    public void restart(Duration downtime) {
        stopListening();
        later(downtime, () -> smp.listeners().forEach(each -> each.listen().addListener(done -> {
            if (!done.isSuccess()) {
                LOG.error("The simulator cannot listen again: {}", done.cause().toString());
            }
        })));
    }

    /** Ends every fault: drops the rules and habits, recovers, widens, releases ACKs, ends silence, accepts logins and listens. */
    public void clear() {
        smp.loop.run(smp.faultPlan::clearRules);
        dropHabits();
        recover();
        widen();
        acceptLogins();
        releaseAcks();
        endSilence();
        listen();
    }

    /** Applies a fault given in one of the forms of {@link #SYNTAX}, or throws {@link IllegalArgumentException}. */
    public void apply(String text) {
        new FaultText(text).applyTo(this);
    }

    void later(Duration delay, Runnable task) {
        smp.loop.run(() -> smp.loop.after(delay.toNanos(), task));
    }
}
