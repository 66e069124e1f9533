package io.smoibridge.service.tools.find;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.smoibridge.service.config.Route;
import io.smoibridge.service.forwarding.RecordKeys;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What {@code find} looks for. It has an id, a key, or both.
 *
 * @param since {@link Instant#EPOCH} for all that Kafka holds
 * @param until {@link Instant#MAX} for no end
 * @param allPartitions whether a key is also looked for where no bridge would have put it
 */
public record Query(
        @Nullable String id,
        @Nullable String key,
        Instant since,
        Instant until,
        List<Route> routes,
        boolean allPartitions) {

    /** The key bare, and then in the JSON quotes that an HTTP proxy puts around it. Empty without a key. */
    List<byte[]> spellings() {
        if (key == null) {
            return List.of();
        }
        byte[] bare = requireNonNull(RecordKeys.unquoted(key.getBytes(UTF_8)));
        return List.of(bare, ('"' + new String(bare, UTF_8) + '"').getBytes(UTF_8));
    }

    Predicate<byte @Nullable []> keyFilter() {
        List<byte[]> spellings = spellings();
        return spellings.isEmpty() ? any -> true : given -> Arrays.equals(RecordKeys.unquoted(given), spellings.get(0));
    }

    boolean admitsId(@Nullable String given) {
        return id == null || id.equals(given);
    }

    /** A record without a date cannot be ruled out. */
    boolean admitsTime(@Nullable Instant time) {
        return time == null || (!time.isBefore(since) && time.isBefore(until));
    }

    boolean admitsRoute(String requests) {
        return routes.stream().anyMatch(route -> route.requests().equals(requests));
    }
}
