package io.smoibridge.simulator;

import io.smoibridge.simulator.prepaid.AccountState;
import io.smoibridge.simulator.prepaid.Subscriber;
import io.smoibridge.simulator.prepaid.Subscribers;
import io.smoibridge.simulator.prepaid.Vouchers;
import java.time.Duration;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A prepaid SMP on a real socket. A command takes effect when it arrives, and its ACK follows after the latency. One
 * event loop owns all state; any thread may call these methods, and may still read after {@link #close}.
 */
public final class Simulator implements AutoCloseable {
    private final Smp smp;
    private final Faults faults;

    private Simulator(SimulatorSettings settings) {
        smp = new Smp(settings);
        faults = new Faults(smp);
    }

    /** Returns once it listens; throws {@link IllegalStateException} if it cannot. */
    public static Simulator start(SimulatorSettings settings) {
        Simulator simulator = new Simulator(settings);
        try {
            simulator.faults.listen();
        } catch (IllegalStateException e) {
            simulator.close();
            throw e;
        }
        return simulator;
    }

    /** The number of a subscriber that the simulator starts with: 13900000000 and up. All are active. */
    public static String msisdn(int index) {
        return Subscribers.msisdn(index);
    }

    /** No two are the same, so an answer that went to the wrong request shows. */
    public static long openingBalance(int index) {
        return Subscribers.openingBalance(index);
    }

    public static String voucherPin(int index) {
        return Vouchers.pin(index);
    }

    public static String voucherSequence(int index) {
        return Vouchers.sequence(index);
    }

    public static long voucherValue(int index) {
        return Vouchers.value(index);
    }

    public int port() {
        return smp.loop.call(smp.listener::port);
    }

    /** A second endpoint of the same SMP, which the first call opens. */
    public int secondPort() {
        if (smp.loop.call(smp.second::port) == 0) {
            faults.listen(smp.second);
        }
        return smp.loop.call(smp.second::port);
    }

    public Optional<Subscriber> subscriber(String msisdn) {
        return smp.loop.call(() -> Optional.ofNullable(smp.prepaid.subscribers().find(msisdn)));
    }

    /** Changes an account behind the journal's back. One that does not exist starts idle and empty. */
    public void setUp(String msisdn, UnaryOperator<Subscriber> change) {
        Subscribers subscribers = smp.prepaid.subscribers();
        smp.loop.run(
                () -> subscribers.put(change.apply(subscriber(msisdn).orElseGet(() -> subscribers.blank(msisdn)))));
    }

    public void setUp(String msisdn, AccountState state, long balance) {
        setUp(msisdn, subscriber -> subscriber.withState(state).withBalance(balance));
    }

    /** Sends the text, with {@code NOTIFY:} in front if it lacks that, in one session; false if there is none. */
    public boolean sendNotify(String mml) {
        String text = mml.regionMatches(true, 0, "NOTIFY", 0, "NOTIFY".length()) ? mml : "NOTIFY:" + mml;
        return smp.loop.call(() -> smp.sendNotify(null, text));
    }

    /** For commands that execute from now on. */
    public void setLatency(Duration latency, Duration jitter) {
        SimulatorSettings.requireSpan("latency", latency);
        SimulatorSettings.requireSpan("jitter", jitter);
        smp.loop.run(() -> smp.setLatency(latency, jitter));
    }

    /** For that operator's later logins. Sessions go on. */
    public void setPassword(String user, String password) {
        smp.loop.run(() -> smp.sessions.setPassword(user, password));
    }

    public Journal journal() {
        return smp.journal;
    }

    public Stats stats() {
        return smp.loop.call(() ->
                smp.counters.snapshot(smp.links().size(), smp.sessions.all().size()));
    }

    public Faults faults() {
        return faults;
    }

    @Override
    public void close() {
        // A Netty loop that is stopped while it is busy can end without closing its sockets.
        smp.loop.run(() -> smp.listeners().forEach(Listener::stop));
        smp.loop.close();
    }
}
