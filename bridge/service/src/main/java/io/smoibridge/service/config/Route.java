package io.smoibridge.service.config;

import io.smoibridge.schemas.wire.Format;
import org.jspecify.annotations.Nullable;

/**
 * A request topic and what its callers may do.
 *
 * @param terminal null for the connection's own
 * @param replyFormat null to answer in the format of each request
 */
public record Route(
        String requests,
        String replies,
        Globs allow,
        Globs replyTopics,
        @Nullable String terminal,
        @Nullable Format replyFormat) {

    public String ledger() {
        return ledgerOf(requests);
    }

    public static String ledgerOf(String requests) {
        return requests + ".ledger";
    }
}
