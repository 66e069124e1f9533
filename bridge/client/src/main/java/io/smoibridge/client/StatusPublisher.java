package io.smoibridge.client;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** Publishes the client's status, and logs each problem once until it is over. Any thread may read; the event loop writes. */
final class StatusPublisher {
    private static final Logger LOG = LoggerFactory.getLogger(SmoiClient.class);
    private static final int MOST_PROBLEMS_LOGGED = 32;

    private final SmoiSettings settings;
    private final Sinks.Many<SmoiStatus> changes =
            Sinks.unsafe().many().replay().latest();
    private final Set<String> logged = new HashSet<>();
    private volatile SmoiStatus current = new SmoiStatus(0, 0, 0, null);
    private @Nullable String linkProblem;
    private @Nullable String loginProblem;
    private boolean announced;
    private int slotsPerSession;

    StatusPublisher(SmoiSettings settings) {
        this.settings = settings;
        this.slotsPerSession = settings.transactionsPerSession();
        changes.tryEmitNext(current).orThrow();
    }

    SmoiStatus current() {
        return current;
    }

    Flux<SmoiStatus> changes() {
        return changes.asFlux().onBackpressureLatest();
    }

    int slotsPerSession() {
        return slotsPerSession;
    }

    void limitSlotsPerSession(int most) {
        slotsPerSession = Math.min(most, settings.transactionsPerSession());
        update(current.connections(), current.sessions());
    }

    void linkProblem(String problem) {
        linkProblem = problem;
        log(problem);
    }

    void loginProblem(String problem) {
        linkProblem = null;
        loginProblem = problem;
        log(problem);
    }

    void loggedIn(Endpoint endpoint, boolean stillLimited) {
        linkProblem = null;
        if (!stillLimited) {
            loginProblem = null;
        }
        if (!announced) {
            announced = true;
            LOG.info("Logged in to {} as {}", endpoint, settings.user());
        }
    }

    void update(int connections, int sessions) {
        if (sessions == settings.connections() * settings.sessionsPerConnection()) {
            linkProblem = null;
            loginProblem = null;
            if (!logged.isEmpty()) {
                logged.clear();
                LOG.info("All {} SMP sessions are up", sessions);
            }
        }
        SmoiStatus status = new SmoiStatus(
                connections, sessions, sessions * slotsPerSession, linkProblem != null ? linkProblem : loginProblem);
        if (!status.equals(current)) {
            current = status;
            changes.emitNext(status, Sinks.EmitFailureHandler.FAIL_FAST);
        }
    }

    void close() {
        changes.emitComplete(Sinks.EmitFailureHandler.FAIL_FAST);
    }

    private void log(String problem) {
        if (logged.size() == MOST_PROBLEMS_LOGGED) {
            logged.clear();
        }
        if (logged.add(problem)) {
            announced = false;
            LOG.warn("{}", problem);
        }
    }
}
