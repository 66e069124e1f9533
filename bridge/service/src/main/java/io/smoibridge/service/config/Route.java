package io.smoibridge.service.config;

import io.smoibridge.schemas.wire.Format;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A request topic and what its callers may do.
 *
 * @param maxRate commands a second, or 0 for no limit
 * @param terminal null for the connection's own
 * @param replyFormat null to answer in the format of each request
 */
public record Route(
        String requests,
        String replies,
        Globs allow,
        List<RefuseRule> refuse,
        List<Cap> caps,
        boolean refusesKeysInDoubt,
        int maxRate,
        int priority,
        Globs replyTopics,
        @Nullable String terminal,
        @Nullable Format replyFormat) {

    public String ledger() {
        return ledgerOf(requests);
    }

    public static String ledgerOf(String requests) {
        return requests + ".ledger";
    }

    static Optional<Route> find(List<Route> routes, String requests) {
        return routes.stream()
                .filter(route -> route.requests().equals(requests))
                .findFirst();
    }
}
