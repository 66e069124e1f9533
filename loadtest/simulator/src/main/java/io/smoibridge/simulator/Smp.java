package io.smoibridge.simulator;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.simulator.prepaid.Outcome;
import io.smoibridge.simulator.prepaid.Prepaid;
import io.smoibridge.simulator.prepaid.Retn;
import java.time.Duration;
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
    final AckWriter acks;
    final Sessions sessions;
    final FaultPlan faultPlan;
    final Reception reception;
    final Listener listener;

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
        acks = new AckWriter(settings.dialect());
        sessions = new Sessions(settings, counters);
        faultPlan = new FaultPlan(random.split(), counters);
        reception = new Reception(this, settings.dialect());
        listener = new Listener(this, settings.port());
        setLatency(settings.latency(), settings.jitter());
    }

    void setLatency(Duration latency, Duration jitter) {
        latencyNanos = latency.toNanos();
        jitterNanos = jitter.toNanos();
    }

    long nextLatency() {
        return jitterNanos == 0 ? latencyNanos : latencyNanos + random.nextLong(jitterNanos);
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
