package io.smoibridge.service.ledger;

import io.smoibridge.service.config.BridgeConfig;
import java.util.List;

/**
 * The settings by which a ledger is read.
 *
 * @param acceptedLosses pages that are known to be lost, each as {@code topic-partition@page}
 */
public record LedgerRules(String group, DedupWindow window, List<String> acceptedLosses) {

    public static LedgerRules of(BridgeConfig config) {
        return new LedgerRules(
                config.kafka().groupId(),
                DedupWindow.of(config),
                config.ledger().acceptedLosses());
    }
}
