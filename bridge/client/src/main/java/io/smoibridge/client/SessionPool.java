package io.smoibridge.client;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The sessions of one link that have not ended. Owned by the event loop. */
final class SessionPool implements Iterable<Session> {
    private final List<Session> all = new CopyOnWriteArrayList<>();
    private final QuietSessions quiet;
    private final long idleLimit;
    private int turn;

    SessionPool(SmoiSettings settings, QuietSessions quiet) {
        this.quiet = quiet;
        this.idleLimit = settings.sessionIdle().toNanos();
    }

    Session add(long now) {
        Session session = new Session(now);
        all.add(session);
        return session;
    }

    void end(Session session) {
        session.state = Session.State.ENDED;
        all.remove(session);
    }

    /** In turn, which keeps them all in use. One that sat idle through a freeze is skipped: the SMP may have dropped it. */
    @Nullable
    Session withRoom(long now, int slots, boolean forWrite) {
        for (int tried = 0; tried < all.size(); tried++) {
            turn = turn + 1 < all.size() ? turn + 1 : 0;
            Session session = all.get(turn);
            if (session.state == Session.State.READY
                    && session.busy < slots
                    && !session.beingChecked
                    && !isStale(session, now)
                    && !(forWrite && quiet.isQuiet(session, now))) {
                return session;
            }
        }
        return null;
    }

    /** One that is free, and must be checked before it takes a write. */
    @Nullable
    Session toCheck(long now) {
        return find(
                session -> session.state == Session.State.READY && session.busy == 0 && quiet.isQuiet(session, now));
    }

    int beingChecked() {
        int count = 0;
        for (Session session : all) {
            count += session.beingChecked ? 1 : 0;
        }
        return count;
    }

    boolean isStale(Session session, long now) {
        return now - session.lastSent >= idleLimit;
    }

    /** A session that has used up three quarters of its idle time. */
    @Nullable
    Session nearlyStale(long now) {
        return find(session -> session.state == Session.State.READY && now - session.lastSent >= idleLimit / 4 * 3);
    }

    @Nullable
    Session loggedInAs(int id) {
        return find(session -> session.id == id && session.state != Session.State.LOGGING_IN);
    }

    int count(Session.State state) {
        int count = 0;
        for (Session session : all) {
            count += session.state == state ? 1 : 0;
        }
        return count;
    }

    int size() {
        return all.size();
    }

    @Override
    public Iterator<Session> iterator() {
        return all.iterator();
    }

    private @Nullable Session find(Predicate<Session> wanted) {
        return all.stream().filter(wanted).findFirst().orElse(null);
    }
}
