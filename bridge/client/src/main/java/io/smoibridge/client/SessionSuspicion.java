package io.smoibridge.client;

import io.smoibridge.codec.catalogue.Catalogue;
import java.time.Duration;

/**
 * Decides when return codes that the catalogue lacks may mean that the SMP has forgotten a session. Such a code may just
 * as well be an everyday refusal, so one link replaces each of its sessions at most once in five seconds for this reason.
 * Owned by the event loop.
 */
final class SessionSuspicion {

    private static final int SERVICE_CODES_IN_A_ROW = 3;
    private static final long PERIOD = Duration.ofSeconds(5).toNanos();

    private final int sessions;
    private long periodStart;
    private int replaced;

    SessionSuspicion(SmoiSettings settings) {
        this.sessions = settings.sessionsPerConnection();
    }

    /** Takes each ACK of a session, and says whether to replace that session. */
    boolean isAroused(Session session, Catalogue catalogue, String service, int retn) {
        if (retn == 0 || catalogue.lists(service, retn)) {
            session.unlistedInARow = 0;
            return false;
        }
        boolean suspect = ++session.unlistedInARow >= SERVICE_CODES_IN_A_ROW || retn < Catalogue.FIRST_SERVICE_CODE;
        if (!suspect || session.state != Session.State.READY) {
            return false;
        }
        if (replaced == 0 || session.lastHeard - periodStart > PERIOD) {
            periodStart = session.lastHeard;
            replaced = 0;
        }
        // The read that checks a quiet session proves nothing with such a code.
        return replaced++ < sessions || session.beingChecked;
    }
}
