package io.smoibridge.simulator;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.simulator.prepaid.Outcome;
import io.smoibridge.simulator.prepaid.Prepaid;
import io.smoibridge.simulator.prepaid.Retn;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The server's parts, wired together. The event loop owns them all. */
final class Smp {
    final SimulatorSettings settings;
    final Loop loop = new Loop();
    final Counters counters = new Counters();
    final CommandQueue queue = new CommandQueue(loop);
    final Journal journal;
    final Prepaid prepaid;
    final Habits habits;
    final AckWriter acks;
    final Sessions sessions;
    final FaultPlan faultPlan;
    final Reception reception;
    final Listener listener;

    /** Another way in to the same SMP, which listens only once it has been asked for. */
    final Listener second;

    private final SplittableRandom random;
    private long latencyNanos;
    private long jitterNanos;

    Smp(SimulatorSettings settings) {
        this.settings = settings;
        random = new SplittableRandom(settings.seed());
        journal = new Journal(settings.journal());
        prepaid = new Prepaid(
                settings.subscribers(),
                settings.vouchers(),
                settings.batchSize(),
                settings.logRows(),
                settings.clock());
        habits = new Habits(settings);
        acks = new AckWriter(settings.dialect(), habits);
        sessions = new Sessions(settings, habits, counters);
        faultPlan = new FaultPlan(random.split(), counters);
        reception = new Reception(this, settings.dialect());
        listener = new Listener(this, settings.port());
        second = new Listener(this, 0);
        setLatency(settings.latency(), settings.jitter());
    }

    List<Listener> listeners() {
        return second.port() == 0 ? List.of(listener) : List.of(listener, second);
    }

    /** In the order of connecting. */
    List<Link> links() {
        return listeners().stream()
                .flatMap(each -> each.links().stream())
                .sorted(Comparator.comparingInt(Link::number))
                .toList();
    }

    void setLatency(Duration latency, Duration jitter) {
        latencyNanos = latency.toNanos();
        jitterNanos = jitter.toNanos();
    }

    long nextLatency() {
        return Math.max(
                habits.leastLatency(), jitterNanos == 0 ? latencyNanos : latencyNanos + random.nextLong(jitterNanos));
    }

    /** Returns the journal entry's sequence number. */
    long record(Received command, Outcome outcome, Link link, Frame frame) {
        if (outcome.retn() == Retn.SUCCESS.code()) {
            counters.executed++;
        } else {
            counters.refused++;
        }
        return journal.add(command, outcome, link.number(), frame);
    }

    /** In the preferred session while that is live and heard, or else in any such; false if there is none. */
    boolean sendNotify(@Nullable Session preferred, String mml) {
        Session session = preferred;
        if (session == null || session.link().isSilent() || sessions.find(session.link(), session.id()) == null) {
            session = sessions.all().stream()
                    .filter(other -> !other.link().isSilent())
                    .findFirst()
                    .orElse(null);
        }
        if (session == null) {
            return false;
        }
        // The server counts its own ids, so they can equal those of the client's open transactions.
        int transactionId = (int) (counters.notifications + 1);
        session.link().send(acks.unsolicited(session, SessionControl.DLGCON, transactionId, mml));
        counters.notifications++;
        return true;
    }
}
