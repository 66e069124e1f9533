package io.smoibridge.service.config;

import java.util.List;

/**
 * The settings by which a ledger is read.
 *
 * @param acceptedLosses pages that are known to be lost, each as {@code topic-partition@page}
 */
public record LedgerRules(String group, DedupWindow window, List<String> acceptedLosses) {}
