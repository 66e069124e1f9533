package io.smoibridge.service.config;

import java.util.List;

/**
 * How fast commands may go to the SMP, and whose go first.
 *
 * @param maxRate commands a second, or 0 for no limit
 * @param siteRate the same for all instances together
 */
public record FlowConfig(boolean paused, int maxRate, int siteRate, boolean adaptiveLimit, List<Route> routes) {
    /** For an instance that has this share of the partitions. */
    public int rateOf(double share) {
        int own = Math.max(1, (int) (siteRate * share));
        return siteRate == 0 ? maxRate : maxRate == 0 ? own : Math.min(maxRate, own);
    }
}
