package io.smoibridge.service.config;

import java.util.List;

/**
 * The operator's say over the ledgers.
 *
 * @param holdsFormat1 whether this instance keeps its group from moving on to format 2
 * @param acceptedLosses pages that are known to be lost, each as {@code topic-partition@page}
 * @param standbyPartitions the most partitions of other instances whose ledgers this one follows
 */
public record LedgerConfig(boolean holdsFormat1, List<String> acceptedLosses, int standbyPartitions) {}
