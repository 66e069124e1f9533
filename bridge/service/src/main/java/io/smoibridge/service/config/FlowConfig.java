package io.smoibridge.service.config;

import java.util.List;

/**
 * How fast commands may go to the SMP, and whose go first.
 *
 * @param maxRate commands a second, or 0 for no limit
 */
public record FlowConfig(boolean paused, int maxRate, boolean adaptiveLimit, List<Route> routes) {}
