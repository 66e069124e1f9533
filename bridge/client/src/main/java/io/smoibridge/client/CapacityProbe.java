package io.smoibridge.client;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.SessionControl;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns how many connections, sessions and transactions an SMP allows, and how fast it answers. It starts from one session
 * that works, and makes no login after the first that fails. For one thread.
 */
final class CapacityProbe {
    /** It tries twice the connections that one instance needs, since most sites run two. */
    private static final int INSTANCES = 2;

    private static final int MOST_SESSIONS = 64;
    private static final int MOST_TRANSACTIONS = 64;
    private static final int ROUNDS = 3;
    private static final int TIMEOUT_IN_ANSWERS = 5;

    private final ProbeSessions smp;
    private final Consumer<SmoiProbe.Finding> findings;
    private final int wantedConnections;
    private final int wantedSessions;
    private final int wantedTransactions;

    /** How many sessions each connection held, when the most were known to work together. */
    private final List<Integer> held = new ArrayList<>(List.of(1));

    private final List<ProbeConnection> connections = new ArrayList<>();
    private @Nullable String connectionLimit;
    private @Nullable String sessionLimit;

    CapacityProbe(ProbeSessions smp, Consumer<SmoiProbe.Finding> findings) {
        SmoiSettingsBuilder defaults = SmoiSettings.builder();
        this.smp = smp;
        this.findings = findings;
        this.wantedConnections = Math.max(smp.given.connections(), defaults.connections);
        this.wantedSessions = Math.max(smp.given.sessionsPerConnection(), defaults.sessionsPerConnection);
        this.wantedTransactions = Math.min(
                MOST_TRANSACTIONS, Math.max(smp.given.transactionsPerSession(), defaults.transactionsPerSession));
    }

    void run() {
        connections.add(smp.logins().get(0).connection());
        fill(wantedConnections);
        fill(INSTANCES * wantedConnections);
        concludeSessions();
        // The newest, since an SMP that ends sessions for new logins has left that one alone.
        ProbeSessions.Login newest = smp.logins().get(smp.logins().size() - 1);
        learnOverlap(newest);
        learnLogout(newest);
        learnTime();
    }

    /** Round by round, so that a limit on all sessions leaves the connections with equal shares. */
    private void fill(int mostConnections) {
        for (int round = 1; round <= wantedSessions; round++) {
            for (int i = 0;
                    i < mostConnections && sessionLimit == null && smp.logins().size() < MOST_SESSIONS;
                    i++) {
                if (i == connections.size() && connectionLimit == null) {
                    addConnection();
                } else if (i < connections.size() && held.get(i) < round && addSession(connections.get(i))) {
                    held.set(i, held.get(i) + 1);
                }
            }
        }
    }

    private void addConnection() {
        try {
            ProbeConnection connection = smp.connect();
            if (logIn(connection)) {
                connections.add(connection);
                held.add(1);
            }
        } catch (IOException e) {
            connectionLimit = e.getMessage();
        }
    }

    private boolean addSession(ProbeConnection connection) {
        try {
            return logIn(connection);
        } catch (IOException e) {
            sessionLimit = "the next login got " + e.getMessage();
            return false;
        }
    }

    private boolean logIn(ProbeConnection connection) throws IOException {
        List<ProbeSessions.Login> older = smp.logins();
        Frame request = smp.login(connection);
        ProbeConnection.Answer answer = smp.ask(connection, request);
        if (!answer.succeeded()) {
            sessionLimit = "the next login was refused (" + LogText.refusal(smp.settings(), answer.ack()) + ")";
            return false;
        }
        ProbeSessions.Login login = smp.admitted(connection, request, answer.frame());
        // The SMP may end the account's oldest session, or the one before on this connection.
        Stream.concat(
                        older.stream().limit(1),
                        older.stream()
                                .filter(each -> each.connection().equals(connection))
                                .limit(1))
                .distinct()
                .filter(each -> !smp.works(each))
                .forEach(ended -> {
                    smp.forget(ended);
                    sessionLimit = "a new login ends an older session, so give each instance an account of its own,"
                            + " and run check with --no-login beside a running bridge";
                });
        if (sessionLimit == null && !smp.works(login)) {
            smp.logOut(login);
            smp.forget(login);
            sessionLimit = "the next session took no command";
        }
        return sessionLimit == null;
    }

    private void concludeSessions() {
        int used = Math.min(wantedConnections, held.size());
        int each = Collections.min(held.subList(0, used));
        int all = held.stream().mapToInt(Integer::intValue).sum();
        smp.set(settings -> settings.connections(used).sessionsPerConnection(each));
        found(
                "connections",
                connectionLimit == null
                        ? "at least " + held.size()
                        : held.size() + "; the next failed: " + connectionLimit);
        found("sessions", sessionLimit == null ? "at least " + all : all + "; " + sessionLimit);
        if (all < INSTANCES * used * each && all < MOST_SESSIONS) {
            found("instances", "the settings below suit one instance; divide them among several");
        }
    }

    /** Reads that are written together, so that each meets the one before it still open. */
    private void learnOverlap(ProbeSessions.Login login) {
        int allowed = 1;
        String limit = null;
        while (limit == null && allowed < wantedTransactions) {
            int count = Math.min(wantedTransactions, 2 * allowed);
            for (int round = 0; round < (allowed == 1 ? ROUNDS : 1) && limit == null; round++) {
                limit = overlap(login, count);
            }
            allowed = limit == null ? count : allowed;
        }
        int transactions = allowed;
        smp.set(settings -> settings.transactionsPerSession(transactions));
        found(
                "transactions",
                limit == null
                        ? "at least " + allowed + " at once in a session"
                        : allowed + " at once in a session; " + limit);
    }

    /** Null if all succeeded. */
    private @Nullable String overlap(ProbeSessions.Login login, int count) {
        List<Frame> reads = Stream.generate(() -> smp.query(login)).limit(count).toList();
        List<ProbeConnection.Answer> answers = login.connection().askAll(reads, smp.patience(count));
        return answers.stream()
                .filter(answer -> !answer.succeeded())
                .map(answer -> "of " + count + ", one got " + LogText.refusal(smp.settings(), answer.ack()))
                .findFirst()
                .orElse(answers.size() < count ? "of " + count + ", only " + answers.size() + " had an answer" : null);
    }

    private void learnLogout(ProbeSessions.Login login) {
        SessionControl given = smp.settings().logoutControl();
        if (!smp.logOut(login)) {
            smp.set(settings -> settings.logoutControl(
                    given == SessionControl.DLGCON ? SessionControl.DLGEND : SessionControl.DLGCON));
            if (!smp.logOut(login)) {
                smp.set(settings -> settings.logoutControl(given));
                found("logout", "not confirmed under DLGCON or DLGEND");
                return;
            }
        }
        found("logout", "under " + smp.settings().logoutControl());
    }

    private void learnTime() {
        List<Duration> times = smp.answers().stream()
                .map(ProbeConnection.Answer::took)
                .sorted()
                .toList();
        Duration needed = Duration.ofSeconds(
                smp.slowest().multipliedBy(TIMEOUT_IN_ANSWERS).toSeconds() + 1);
        smp.set(settings -> settings.ackTimeout(Collections.max(List.of(needed, smp.given.ackTimeout()))));
        found(
                "answers",
                "half within " + (times.get(times.size() / 2).toMillis() + 1) + " ms, and all within "
                        + (smp.slowest().toMillis() + 1) + " ms; writes may be slower");
    }

    private void found(String subject, String detail) {
        findings.accept(new SmoiProbe.Finding(subject, detail, null));
    }
}
