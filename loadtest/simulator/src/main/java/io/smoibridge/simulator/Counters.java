package io.smoibridge.simulator;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What {@link Stats} are made from. The event loop owns it. */
final class Counters {
    private static final Logger LOG = LoggerFactory.getLogger(Counters.class);

    long executed;
    long refused;
    long logins;
    long refusedLogins;
    long logouts;
    long heartbeats;
    long notifications;
    long faultsInjected;
    int connectionsAccepted;

    private final Map<String, Integer> openByMsisdn = new HashMap<>();
    private int open;
    private int mostOpenInAll;
    private int mostOpenOnOneConnection;
    private int sessionsAtMostOpen;
    private long overlaps;
    private long violations;
    private @Nullable String lastViolation;

    void opened(Link link, @Nullable String msisdn) {
        mostOpenInAll = Math.max(mostOpenInAll, ++open);
        if (link.open() > mostOpenOnOneConnection) {
            mostOpenOnOneConnection = link.open();
            sessionsAtMostOpen = link.busySessions();
        }
        if (msisdn != null && openByMsisdn.merge(msisdn, 1, Integer::sum) > 1) {
            overlaps++;
        }
    }

    void closed(@Nullable String msisdn) {
        open--;
        if (msisdn != null) {
            openByMsisdn.computeIfPresent(msisdn, (number, count) -> count == 1 ? null : count - 1);
        }
    }

    int open() {
        return open;
    }

    void violation(String problem) {
        if (!problem.equals(lastViolation)) {
            LOG.warn("A client broke the protocol: {}", problem);
        }
        violations++;
        lastViolation = problem;
    }

    Stats snapshot(int connections, int sessions) {
        return new Stats(
                executed,
                refused,
                logins,
                refusedLogins,
                logouts,
                heartbeats,
                notifications,
                faultsInjected,
                connectionsAccepted,
                connections,
                sessions,
                open,
                mostOpenInAll,
                mostOpenOnOneConnection,
                sessionsAtMostOpen,
                overlaps,
                violations,
                lastViolation);
    }
}
