package io.smoibridge.service.config;

import java.time.Duration;

/**
 * How this instance reads and writes ledgers.
 *
 * @param holdsFormat1 whether it keeps its group from moving on to format 2
 * @param standbyPartitions the most partitions of other instances whose ledgers it follows
 */
public record LedgerConfig(LedgerRules rules, Duration claimLease, boolean holdsFormat1, int standbyPartitions) {}
