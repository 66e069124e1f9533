package io.smoibridge.client;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.mml.Message;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the transactions of one link: by an ACK, a time-out or the link's loss. The link and its sessions are always
 * put right before a caller hears, so what the caller sends next avoids a dead session. Owned by the event loop.
 */
final class AckDispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(SmoiClient.class);
    private static final int LATE_WINDOW_IN_TIMEOUTS = 6;
    private static final long SHORTEST_LATE_WINDOW = Duration.ofSeconds(15).toNanos();

    private final Link link;
    private final TransactionTable open;
    private final LinkContext context;
    private final SessionSuspicion suspicion;
    private final long ackTimeout;

    /** A login's ACK has one part. An SMP that marks it TXBEG so marks the last part of every ACK. */
    private boolean endsWithTxbeg;

    /** The latest frame that ended no transaction though it looked like an answer, for when one then times out. */
    private @Nullable String stray;

    private long strayAt;

    AckDispatcher(Link link, TransactionTable open, LinkContext context) {
        this.link = link;
        this.open = open;
        this.context = context;
        this.suspicion = new SessionSuspicion(context.settings());
        this.ackTimeout = context.settings().ackTimeout().toNanos();
    }

    void received(Frame frame, long now) {
        Message message = context.codec().read(frame);
        PendingTransaction transaction = open.answeredBy(frame, message);
        if (message.text().indexOf(0xFFFD) >= 0) {
            checkCharset(frame);
        }
        if (transaction == null) {
            unasked(frame, message, now);
            return;
        }
        transaction.session.lastHeard = now;
        boolean txbeg = frame.transactionControl() == TransactionControl.TXBEG;
        endsWithTxbeg |= txbeg && transaction instanceof PendingTransaction.Login;
        boolean last = txbeg ? endsWithTxbeg : frame.transactionControl() == TransactionControl.TXEND;
        if (txbeg && !last) {
            remember(frame, message, now);
        }
        if (transaction instanceof PendingTransaction.Open command) {
            checkSession(command, frame, message);
            if (last) {
                open.remove(command);
                command.session.beingChecked = false;
                context.queue().wake();
            }
            command.deadline = now + ackTimeout;
            command.ackFlux.part(message, last);
        } else if (transaction instanceof PendingTransaction.Late late) {
            checkSession(late, frame, message);
            if (open.keep(late, message) && last) {
                open.remove(late);
                tell(late);
            }
        } else if (last) {
            open.remove(transaction);
            if (transaction instanceof PendingTransaction.Login) {
                link.loginAnswered(transaction.session, frame, message);
            } else {
                link.end(transaction.session);
            }
        }
    }

    void expire(long now, long readUpTo, long linkLastHeard) {
        // Half the time-out, since other ACKs still came for a moment after the first unanswered command was sent.
        long silentSince = readUpTo - ackTimeout / 2;
        boolean linkSilent = linkLastHeard - silentSince < 0;
        for (PendingTransaction overdue : open.select(transaction -> readUpTo - transaction.deadline >= 0)) {
            if (!open.remove(overdue) || overdue instanceof PendingTransaction.Late) {
                continue;
            }
            if (stray != null && strayAt - (overdue.deadline - ackTimeout) >= 0) {
                context.advice()
                        .give(Advice.Kind.STRAY_FRAME, link.endpoint + " left a transaction unanswered. " + stray);
            }
            if (overdue instanceof PendingTransaction.Open command) {
                timedOut(command, now, linkSilent, command.session.lastHeard - silentSince < 0);
                continue;
            }
            link.end(overdue.session);
            if (overdue instanceof PendingTransaction.Login && (linkSilent || !link.isProven())) {
                link.fellSilent("no answer to a login");
            }
        }
    }

    void failAll(String why) {
        for (PendingTransaction transaction : open.select(any -> true)) {
            if (open.remove(transaction) && transaction instanceof PendingTransaction.Open command) {
                command.ackFlux.fail(UnansweredException.lost(why));
            }
        }
    }

    private void timedOut(PendingTransaction.Open command, long now, boolean linkSilent, boolean sessionSilent) {
        Session session = command.session;
        if (session.beingChecked) {
            session.beingChecked = false;
            context.quiet().failedAfter(session.rested, false);
        }
        if (linkSilent) {
            link.fellSilent("no answer to a command");
        } else if (sessionSilent) {
            replace(session, "is silent");
        }
        if (session.state == Session.State.ENDED) {
            command.ackFlux.fail(UnansweredException.lost("the SMP ended its session without answering"));
            return;
        }
        Consumer<List<Message>> lateAck = command.ackFlux.lateAck;
        if (lateAck != null) {
            long window = Math.max(LATE_WINDOW_IN_TIMEOUTS * ackTimeout, SHORTEST_LATE_WINDOW);
            open.add(new PendingTransaction.Late(command, now + window, lateAck));
        }
        String why =
                "no ACK came from " + link.endpoint + " within " + TimeUnit.NANOSECONDS.toMillis(ackTimeout) + " ms";
        command.ackFlux.fail(
                new UnansweredException(UnansweredException.Reason.TIMEOUT, session.state != Session.State.READY, why));
    }

    private void checkCharset(Frame frame) {
        String symptom = Symptoms.ofCharset(context.settings(), frame);
        if (symptom != null) {
            context.advice().give(Advice.Kind.CHARSET, symptom);
        }
    }

    private void remember(Frame frame, Message message, long now) {
        stray = Symptoms.ofStray(context.settings(), frame, message);
        strayAt = now;
    }

    private void unasked(Frame frame, Message message, long now) {
        Session ended =
                frame.sessionControl() == SessionControl.DLGEND ? link.sessions.loggedInAs(frame.sessionId()) : null;
        if (ended != null) {
            link.endedBySmp(ended);
        }
        if (message.kind() == Message.Kind.NOTIFY) {
            context.notified().accept(message);
        } else {
            LOG.debug("No transaction awaits {} from {}", frame, link.endpoint);
            if (ended == null && message.retn() != null && message.retn() != 0) {
                remember(frame, message, now);
            }
        }
    }

    private void checkSession(PendingTransaction transaction, Frame frame, Message ack) {
        Session session = transaction.session;
        Catalogue catalogue = context.settings().catalogue();
        int retn = requireNonNullElse(ack.retn(), 0);
        boolean wasReady = session.state == Session.State.READY;
        if (frame.sessionControl() == SessionControl.DLGEND
                || (retn != 0 && catalogue.meaning(transaction.service, retn).endsSession())) {
            link.endedBySmp(session);
        } else if (frame.sessionId() == 0) {
            // It is logged out all the same: the SMP may only have failed to read this one frame.
            replace(session, "is unknown to the SMP (if every session is, set server-assigns-session-id)");
        } else if (suspicion.isAroused(session, catalogue, transaction.service, retn)) {
            replace(session, "got the unlisted RETN=" + retn + ", and may have been forgotten");
        }
        boolean write = !(transaction instanceof PendingTransaction.Open command)
                || !command.ackFlux.call.spec().readOnly();
        if (wasReady && session.state != Session.State.READY) {
            context.quiet().failedAfter(session.rested, write);
        } else if (retn == 0) {
            context.quiet().succeeded(write);
        }
        session.rested = 0;
    }

    private void replace(Session session, String why) {
        if (session.state == Session.State.READY) {
            LOG.info("Session {} at {} {}; it is being replaced", session, link.endpoint, why);
            link.drain(session);
        }
    }

    private static void tell(PendingTransaction.Late late) {
        try {
            late.listener.accept(List.copyOf(late.parts));
        } catch (RuntimeException e) {
            LOG.error("The listener for a late ACK failed", e);
        }
    }
}
