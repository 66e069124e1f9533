package io.smoibridge.client;

import io.netty.channel.Channel;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.mml.Message;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection with its sessions: what it sends, and when it gives up on a session or on itself. A retired link
 * takes no more commands, and closes once its sessions have drained and logged out. Owned by the event loop.
 */
final class Link implements SmoiChannelHandler.Listener {
    enum Failure {
        SILENT,
        /** The peer closed the connection while a login waited. */
        HUNG_UP_ON_LOGIN,
        CLOSED,
        CORRUPT
    }

    /** What outlives a connection. */
    interface Owner {
        void loggedIn(Link link);

        void loginRefused(Link link, Frame frame, Message ack);

        /** The link has stopped taking commands against our will. */
        void failed(Link link, String cause, Failure failure);

        /** The number of sessions that take commands may have fallen. */
        void changed();

        void closed(Link link);

        void sessionEndedBySmp();
    }

    private static final Logger LOG = LoggerFactory.getLogger(SmoiClient.class);
    private static final long LOGOUT_TIMEOUT = Duration.ofSeconds(2).toNanos();

    final Endpoint endpoint;
    final SessionPool sessions;
    private final LinkContext context;
    private final Owner owner;
    private final SmoiChannelHandler handler;
    private final TransactionTable open;
    private final AckDispatcher dispatcher;
    private final long ackTimeout;
    private boolean retired;
    private boolean silent;
    private boolean proven;
    private long silentSince;

    Link(Endpoint endpoint, Channel channel, LinkContext context, Owner owner) {
        SmoiSettings settings = context.settings();
        this.endpoint = endpoint;
        this.context = context;
        this.owner = owner;
        this.ackTimeout = settings.ackTimeout().toNanos();
        this.sessions = new SessionPool(settings, context.quiet());
        this.open = new TransactionTable(settings.idsPerConnection(), context.inFlight());
        this.handler = new SmoiChannelHandler(channel, context::settings, this);
        this.dispatcher = new AckDispatcher(this, open, context);
    }

    void open() {
        handler.open();
    }

    boolean isRetired() {
        return retired;
    }

    /** Whether a login has ever succeeded on it. */
    boolean isProven() {
        return proven;
    }

    /** One that is logging out counts, so that its successor finds room on an SMP that has none to spare. */
    boolean wantsSession() {
        return !retired
                && open.hasIds()
                && sessions.size() - sessions.count(Session.State.DRAINING)
                        < context.settings().sessionsPerConnection();
    }

    void logIn(long now) {
        PendingTransaction login = new PendingTransaction.Login(sessions.add(now), open.takeId(), now + ackTimeout);
        open.add(login);
        handler.send(context.codec().login(login.session.id, login.id));
    }

    /** Takes up to so many calls from the queue, and says whether it took any. */
    boolean write(int mostCalls) {
        if (retired || !handler.hasRoom()) {
            return false;
        }
        long now = System.nanoTime();
        WriteBatch batch = new WriteBatch(now);
        while (batch.hasRoom(mostCalls) && open.hasIds()) {
            AckFlux next = context.queue().peek(now);
            Session session = next == null
                    ? null
                    : sessions.withRoom(
                            now,
                            context.queue().slotsPerSession(),
                            !next.call.spec().readOnly());
            if (session == null) {
                break;
            }
            add(batch, session, context.queue().take(), now);
        }
        if (batch.isEmpty()) {
            return false;
        }
        batch.write(handler, open, context.queue());
        return true;
    }

    /** Sends a read on one quiet session, and says whether there was any. With nothing to ask, it renews the session. */
    boolean checkQuietSession(long now) {
        Session session = retired || !handler.hasRoom() || !open.hasIds() ? null : sessions.toCheck(now);
        if (session == null) {
            return false;
        }
        Call read = context.quiet().read();
        if (read == null) {
            drain(session);
        } else {
            WriteBatch batch = new WriteBatch(now);
            session.beingChecked = true;
            add(batch, session, new AckFlux(context.queue(), read, now + SmoiClient.NEVER, null), now);
            batch.write(handler, open, context.queue());
        }
        return true;
    }

    private void add(WriteBatch batch, Session session, AckFlux ackFlux, long now) {
        PendingTransaction.Open transaction =
                new PendingTransaction.Open(session, open.takeId(), now + ackTimeout, ackFlux);
        if (session.busy == 0) {
            session.rested = now - session.lastHeard;
        }
        open.add(transaction);
        session.lastSent = now;
        batch.add(transaction, context.codec().command(ackFlux.call, session.id, transaction.id));
    }

    /** Only what was due by {@code readUpTo} is overdue: the socket has been read since then. */
    void sweep(long now, long readUpTo) {
        dispatcher.expire(now, readUpTo, handler.heartbeat().lastHeard());
        if (handler.heartbeat().echoOverdue(readUpTo)) {
            fellSilent("no echo of a heartbeat");
        }
        if (!open.hasIds() && !retired) {
            LOG.info("A connection to {} has used up its transaction ids and is being replaced", endpoint);
            retire();
        }
        for (Session session : sessions) {
            if (sessions.isStale(session, now)) {
                drain(session);
            }
            if (session.state == Session.State.DRAINING && session.awaited == 0) {
                logOut(session, now);
            }
        }
        if (!retired || !open.isEmpty()) {
            handler.beatIfDue(now);
        } else if (silent) {
            handler.abort("retired");
        } else {
            handler.close("retired");
        }
    }

    void retire() {
        retired = true;
        sessions.forEach(this::drain);
    }

    /** Stops waiting for late ACKs too. */
    void shutDown() {
        retire();
        open.select(PendingTransaction.Late.class::isInstance).forEach(open::remove);
    }

    /** Whether it fell silent and the SMP has been heard on it since, so that the SMP as a whole is not frozen. */
    boolean heardSinceSilence() {
        return silent && handler.heartbeat().lastHeard() - silentSince > 0;
    }

    void abort(String cause) {
        handler.abort(cause);
    }

    /** It lingers for the ACKs that may yet come. */
    void fellSilent(String cause) {
        if (!silent) {
            silent = true;
            silentSince = System.nanoTime();
        }
        if (!retired) {
            retire();
            owner.failed(this, cause, Failure.SILENT);
        }
    }

    void drain(Session session) {
        if (session.state == Session.State.READY) {
            session.state = Session.State.DRAINING;
            owner.changed();
        }
    }

    /** Its transactions stay open, since their ACKs may be on their way. */
    void end(Session session) {
        sessions.end(session);
        owner.changed();
    }

    void endedBySmp(Session session) {
        if (session.state == Session.State.READY) {
            LOG.info("{} ended session {}; it is being replaced", endpoint, session);
            owner.sessionEndedBySmp();
        }
        end(session);
    }

    void loginAnswered(Session session, Frame frame, Message ack) {
        if (ack.retn() == null || ack.retn() != 0 || frame.sessionControl() == SessionControl.DLGEND) {
            sessions.end(session);
            owner.loginRefused(this, frame, ack);
            return;
        }
        if (context.settings().serverAssignsSessionId() && frame.sessionId() != 0) {
            Session namesake = sessions.loggedInAs(frame.sessionId());
            if (namesake != null) {
                sessions.end(namesake);
            }
            session.id = frame.sessionId();
        } else if (frame.sessionId() != 0 && frame.sessionId() != session.id) {
            context.advice().give(Advice.Kind.SESSION_IDS, Symptoms.ofSessionId());
        }
        session.state = retired ? Session.State.DRAINING : Session.State.READY;
        proven = true;
        owner.loggedIn(this);
    }

    private void logOut(Session session, long now) {
        session.state = Session.State.LOGGING_OUT;
        PendingTransaction logout =
                new PendingTransaction.Logout(session, open.takeId(), now + Math.min(ackTimeout, LOGOUT_TIMEOUT));
        open.add(logout);
        handler.send(context.codec().logout(session.id, logout.id));
    }

    @Override
    public void received(Frame frame, long now) {
        dispatcher.received(frame, now);
    }

    @Override
    public void drained() {
        context.queue().wake();
    }

    @Override
    public void closed(String cause, boolean corrupt) {
        boolean expected = retired;
        boolean loggingIn = sessions.count(Session.State.LOGGING_IN) > 0;
        retired = true;
        sessions.forEach(sessions::end);
        if (!expected) {
            owner.failed(
                    this, cause, corrupt ? Failure.CORRUPT : loggingIn ? Failure.HUNG_UP_ON_LOGIN : Failure.CLOSED);
        }
        owner.closed(this);
        dispatcher.failAll("the connection to " + endpoint + " was lost: " + cause);
    }
}
