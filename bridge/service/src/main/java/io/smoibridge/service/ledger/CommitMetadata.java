package io.smoibridge.service.ledger;

import org.apache.kafka.common.Uuid;

/** The text beside each committed offset. It names the ledger, so that a ledger that was made anew is noticed. */
public final class CommitMetadata {

    private static final String VERSION_1 = "smoi-bridge/1 ledger=";

    private CommitMetadata() {}

    public static String of(Uuid ledgerId) {
        return VERSION_1 + ledgerId;
    }

    public static boolean namesAnotherLedger(String metadata, Uuid ledgerId) {
        return metadata.startsWith(VERSION_1) && !metadata.equals(of(ledgerId));
    }

    /** Empty metadata is not foreign: an offset reset leaves it in place of the bridge's own. */
    public static boolean isForeign(String metadata) {
        return !metadata.isEmpty() && !metadata.startsWith("smoi-bridge/");
    }
}
