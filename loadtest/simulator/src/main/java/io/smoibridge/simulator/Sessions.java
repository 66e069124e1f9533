package io.smoibridge.simulator;

import io.netty.util.collection.IntObjectHashMap;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.simulator.prepaid.Outcome;
import io.smoibridge.simulator.prepaid.Params;
import io.smoibridge.simulator.prepaid.Retn;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Logins, logouts and the sessions between them. The event loop owns it. */
final class Sessions {
    private static final int REMEMBERED_IDS = 100_000;
    private static final int REFUSALS_TO_LOCK = 3;
    private static final Set<String> LOGIN_PARAMS = Set.of("USER", "PSWD");

    private final SimulatorSettings settings;
    private final Counters counters;
    private final Habits habits;
    private final IntObjectHashMap<Session> live = new IntObjectHashMap<>();
    private final Set<Integer> usedIds = new LinkedHashSet<>();
    private final Map<String, String> changedPasswords = new HashMap<>();
    private int lastAssignedId = 0x5000;
    private long loginsToRefuse;
    private int refusalRetn;
    private int refusedInARow;

    Sessions(SimulatorSettings settings, Habits habits, Counters counters) {
        this.settings = settings;
        this.counters = counters;
        this.habits = habits;
    }

    /** A session is known only on the connection that logged it in. */
    @Nullable
    Session find(Link link, int id) {
        Session session = live.get(id);
        if (session != null && expired(session)) {
            live.remove(id);
            return null;
        }
        return session != null && session.link() == link ? session : null;
    }

    List<Session> all() {
        forget(this::expired);
        return List.copyOf(live.values());
    }

    void forget(Predicate<Session> which) {
        List.copyOf(live.values()).stream().filter(which).forEach(this::end);
    }

    void end(Session session) {
        live.remove(session.id());
    }

    void refuseLogins(long count, int retn) {
        loginsToRefuse = count;
        refusalRetn = retn;
    }

    void setPassword(String user, String password) {
        changedPasswords.put(user, password);
    }

    void login(Link link, Frame frame, Params params) {
        Operator operator = authenticate(params);
        Outcome refusal = operator == null ? Outcome.of(Retn.BAD_LOGIN) : refusal(operator, frame, params);
        if (loginsToRefuse > 0) {
            loginsToRefuse--;
            refusal = Outcome.of(refusalRetn, "The login is refused.");
        }
        if (habits.has(Habit.LOCKS_ACCOUNT) && refusedInARow >= REFUSALS_TO_LOCK) {
            refusal = Outcome.of(Retn.LOCKED);
        }
        if (operator == null || refusal != null) {
            refusedInARow++;
            counters.refusedLogins++;
            link.answer(frame, frame.sessionId(), "LOGIN", Objects.requireNonNull(refusal));
            return;
        }
        refusedInARow = 0;
        if (habits.has(Habit.LAST_LOGIN_WINS)) {
            forget(older -> older.operator().equals(operator));
        }
        int id = habits.assignsSessionIds() ? ++lastAssignedId : frame.sessionId();
        Session session = new Session(id, link, operator, frame);
        session.use(frame.transactionId());
        live.put(id, session);
        usedIds.add(id);
        if (usedIds.size() > REMEMBERED_IDS) {
            usedIds.remove(usedIds.iterator().next());
        }
        counters.logins++;
        link.answer(frame, id, "LOGIN", Outcome.of(Retn.SUCCESS));
    }

    Outcome logout(Session session, Params params) {
        if (!session.operator().user().equals(params.peek("USER"))) {
            return Outcome.of(Retn.BAD_PARAMETER.code(), "Parameter USER must name the session's operator.");
        }
        end(session);
        counters.logouts++;
        return Outcome.of(Retn.SUCCESS);
    }

    private @Nullable Operator authenticate(Params params) {
        return settings.operators().stream()
                .filter(operator -> operator.user().equals(params.peek("USER")))
                .filter(operator -> changedPasswords
                        .getOrDefault(operator.user(), operator.password())
                        .equals(params.peek("PSWD")))
                .findFirst()
                .orElse(null);
    }

    private @Nullable Outcome refusal(Operator operator, Frame frame, Params params) {
        if (!params.names().equals(LOGIN_PARAMS)) {
            return Outcome.of(Retn.BAD_PARAMETER);
        }
        if (operator.terminal() != null && !operator.terminal().equals(frame.terminal())) {
            return Outcome.of(Retn.BAD_TERMINAL);
        }
        if (!habits.assignsSessionIds()
                && (usedIds.contains(frame.sessionId()) || live.containsKey(frame.sessionId()))) {
            return Outcome.of(Retn.SESSION_EXISTS);
        }
        return all().size() >= habits.mostSessions() ? Outcome.of(Retn.BUSY) : null;
    }

    private boolean expired(Session session) {
        return habits.idleNanos() > 0 && session.idleFor(habits.idleNanos());
    }
}
