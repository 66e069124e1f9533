package io.smoibridge.client;

/**
 * When a connection last carried bytes, and what its heartbeats show. The peer's heartbeats are never answered, so two
 * sides that echo cannot keep each other busy. Owned by the event loop.
 */
final class HeartbeatState {
    private final long interval;
    private final long timeout;
    private long lastHeard;
    private long lastWritten;
    private long beatSent;
    private boolean awaitingEcho;
    private boolean echoes;

    HeartbeatState(SmoiSettings settings, long now) {
        this.interval = settings.heartbeat().toNanos();
        this.timeout = settings.ackTimeout().toNanos();
        this.lastHeard = now;
        this.lastWritten = now;
    }

    long lastHeard() {
        return lastHeard;
    }

    void heard(long now) {
        lastHeard = now;
    }

    void heardBeat() {
        echoes |= awaitingEcho && lastHeard - beatSent < timeout;
        awaitingEcho = false;
    }

    void wrote(long now) {
        lastWritten = now;
    }

    boolean beatDue(long now) {
        return now - lastWritten >= interval;
    }

    /** The time-out runs from the oldest beat that nothing has followed. */
    void beat(long now) {
        if (!echoes || !unanswered()) {
            beatSent = now;
        }
        awaitingEcho = true;
    }

    /** No echo is promised, so its absence counts only against a peer that has echoed before. */
    boolean echoOverdue(long readUpTo) {
        return echoes && unanswered() && readUpTo - beatSent >= timeout;
    }

    private boolean unanswered() {
        return awaitingEcho && lastHeard - beatSent < 0;
    }
}
