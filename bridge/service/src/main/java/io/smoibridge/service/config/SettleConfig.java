package io.smoibridge.service.config;

import java.time.Duration;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * When and how fast the SMP's log is asked about doubts.
 *
 * @param logCompleteAfter null if the operator has not said, and then a missing row settles nothing
 * @param maxRate questions a second
 */
public record SettleConfig(
        ZoneId timeZone,
        Duration firstAskAfter,
        @Nullable Duration logCompleteAfter,
        Duration clockDifference,
        Duration giveUpAfter,
        int maxRate,
        Duration claimLease) {}
