package io.smoibridge.client;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.mml.Message;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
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
        if (transaction == null) {
            unasked(frame, message);
            return;
        }
        transaction.session.lastHeard = now;
        boolean last = frame.transactionControl() == TransactionControl.TXEND;
        if (transaction instanceof PendingTransaction.Open command) {
            checkSession(command, frame, message);
            if (last) {
                open.remove(command);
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

    private void unasked(Frame frame, Message message) {
        Session ended =
                frame.sessionControl() == SessionControl.DLGEND ? link.sessions.loggedInAs(frame.sessionId()) : null;
        if (ended != null) {
            endedBySmp(ended);
        }
        if (message.kind() == Message.Kind.NOTIFY) {
            context.notified().accept(message);
        } else {
            LOG.debug("No transaction awaits {} from {}", frame, link.endpoint);
        }
    }

    private void checkSession(PendingTransaction transaction, Frame frame, Message ack) {
        Integer retn = ack.retn();
        if (frame.sessionControl() == SessionControl.DLGEND
                || (retn != null
                        && retn != 0
                        && context.settings()
                                .catalogue()
                                .meaning(transaction.service, retn)
                                .endsSession())) {
            endedBySmp(transaction.session);
        } else if (frame.sessionId() == 0) {
            // It is logged out all the same: the SMP may only have failed to read this one frame.
            replace(transaction.session, "is unknown to the SMP (if every session is, set server-assigns-session-id)");
        } else if (suspicion.isAroused(
                transaction.session, context.settings().catalogue(), transaction.service, retn)) {
            replace(transaction.session, "got the unlisted RETN=" + retn + ", and may have been forgotten");
        }
    }

    private void endedBySmp(Session session) {
        if (session.state == Session.State.READY) {
            LOG.info("{} ended session {}; it is being replaced", link.endpoint, session);
        }
        link.end(session);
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
