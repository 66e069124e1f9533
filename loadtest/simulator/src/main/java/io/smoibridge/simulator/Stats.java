package io.smoibridge.simulator;

import org.jspecify.annotations.Nullable;

/**
 * The simulator's counts at one moment. A transaction is open from its arrival until its last ACK is due and not held.
 *
 * @param executed commands that succeeded, without logins and logouts
 * @param mostOpenInAll transactions open at once, over all connections
 * @param mostOpenOnOneConnection transactions open at once
 * @param sessionsAtMostOpen the sessions that those were in
 * @param overlaps commands that arrived while another for the same MSISDN was open
 * @param violations frames that broke the protocol; a correct client causes none
 */
public record Stats(
        long executed,
        long refused,
        long logins,
        long refusedLogins,
        long logouts,
        long heartbeats,
        long notifications,
        long faultsInjected,
        int connectionsAccepted,
        int connections,
        int sessions,
        int open,
        int mostOpenInAll,
        int mostOpenOnOneConnection,
        int sessionsAtMostOpen,
        long overlaps,
        long violations,
        @Nullable String lastViolation) {}
