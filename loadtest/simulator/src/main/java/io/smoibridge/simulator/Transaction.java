package io.smoibridge.simulator;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.simulator.prepaid.Outcome;
import io.smoibridge.simulator.prepaid.Params;
import io.smoibridge.simulator.prepaid.Retn;
import java.util.function.Supplier;

/**
 * One command from its arrival to its last ACK. It runs to its end whatever becomes of the connection. The event loop
 * owns it.
 */
final class Transaction {
    private final Smp smp;
    private final Session session;
    private final Frame request;
    private final Received command;
    private final Params params;
    private final Fault fault;
    private long sequence;
    private boolean changed;

    Transaction(Smp smp, Session session, Frame request, Received command, Params params) {
        this.smp = smp;
        this.session = session;
        this.request = request;
        this.command = command;
        this.params = params;
        this.fault = smp.habits.fails(command)
                ? Fault.executeAndAnswer(Retn.INNER_TIMEOUT.code())
                : smp.faultPlan.faultFor(command);
    }

    void start() {
        session.transactionOpened();
        smp.counters.opened(session.link(), command.msisdn());
        smp.loop.after(fault.delayOf(Fault.Kind.DELAY_EXECUTION), () -> smp.queue.add(this::execute));
    }

    private void execute() {
        Outcome outcome;
        if (fault.kind() == Fault.Kind.REFUSE) {
            outcome = injectedAnswer();
        } else if (session.operator().may(command.name())) {
            outcome = smp.prepaid.execute(command.name(), params);
        } else {
            outcome = Outcome.of(Retn.NO_RIGHT);
        }
        changed = outcome.changed();
        sequence = smp.record(command, outcome, session.link(), request);
        answerAfter(smp.nextLatency(), outcome);
    }

    private void executePart(Supplier<Outcome> part) {
        Outcome outcome = part.get();
        if (outcome.changed() && !changed) {
            changed = true;
            smp.journal.markChanged(sequence);
        }
        answerAfter(0, outcome);
    }

    private void answerAfter(long nanos, Outcome outcome) {
        long late = outcome.nextPart() == null ? fault.delayOf(Fault.Kind.LATE_ACK) : 0;
        smp.loop.after(nanos + late, () -> {
            if (smp.faultPlan.holds(command)) {
                smp.faultPlan.hold(() -> answer(outcome));
            } else {
                answer(outcome);
            }
        });
    }

    private void answer(Outcome outcome) {
        Supplier<Outcome> nextPart = outcome.nextPart();
        if (nextPart != null) {
            send(ack(outcome));
            // Never at once, so that a long batch neither starves other commands nor deepens the stack.
            smp.loop.after(Math.max(1, smp.settings.batchPause().toNanos()), () -> executePart(nextPart));
            return;
        }
        session.transactionClosed();
        smp.counters.closed(command.msisdn());
        sendLast(outcome);
        String notification = outcome.notification();
        if (notification != null && smp.settings.notifyOnRecharge()) {
            smp.sendNotify(session, notification);
        }
    }

    private void sendLast(Outcome outcome) {
        switch (fault.kind()) {
            case NONE, LATE_ACK, DELAY_EXECUTION -> send(ack(outcome));
            case DROP_ACK -> {}
            case CLOSE_LINK -> session.link().close();
            case CORRUPT_FRAME -> session.link().sendWithWrongChecksum(ack(outcome));
            case GARBLE_ACK ->
                send(smp.acks.reply(request, session.id(), true, "ACK:" + command.name() + ": R?T# \"?"));
            case DOUBLE_ACK -> {
                send(ack(outcome));
                send(ack(outcome));
            }
            case REFUSE, EXECUTE_AND_ANSWER -> {
                send(ack(injectedAnswer()));
                if (fault.retn() == Retn.NO_SESSION.code() || fault.retn() == Retn.SESSION_ENDED.code()) {
                    smp.sessions.end(session);
                }
            }
        }
    }

    private Outcome injectedAnswer() {
        return Outcome.of(fault.retn(), "An injected fault gave this answer.");
    }

    private Frame ack(Outcome outcome) {
        return smp.acks.ack(request, session.id(), command.name(), outcome);
    }

    private void send(Frame frame) {
        if (!session.isCutOff()) {
            session.link().send(frame);
        }
    }
}
