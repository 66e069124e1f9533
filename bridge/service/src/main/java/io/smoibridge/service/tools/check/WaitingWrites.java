package io.smoibridge.service.tools.check;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.Request;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.request.admission.RoutePolicy;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.scan.WaitingRequests;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Counts the writes behind the group's offsets, for a few seconds at most. */
final class WaitingWrites {
    private static final Duration LONGEST_SCAN = Duration.ofSeconds(5);

    private long writes;
    private long oldest = Long.MAX_VALUE;

    /** Offsets that it had no time for, and records whose schema it could not get. */
    private long unread;

    static WaitingWrites count(ClusterConfig config, Catalogue catalogue, RequestLog log) {
        WaitingWrites count = new WaitingWrites();
        count.unread = WaitingRequests.scan(
                config, log, LONGEST_SCAN, (record, request) -> count.add(record, request, catalogue));
        return count;
    }

    boolean isNone() {
        return writes == 0 && unread == 0;
    }

    String describe(String topic) {
        return String.format(Locale.ROOT, "Writes that wait in %s: %,d", topic, writes)
                + (writes == 0
                        ? ""
                        : ", the oldest from " + Instant.ofEpochMilli(oldest).truncatedTo(ChronoUnit.SECONDS))
                + (unread == 0
                        ? "."
                        : String.format(Locale.ROOT, ", and up to %,d more requests that were not read.", unread));
    }

    private void add(ConsumerRecord<byte[], byte[]> record, @Nullable Request request, Catalogue catalogue) {
        if (request != null && RoutePolicy.isWrite(catalogue, request.getCommand())) {
            writes++;
            oldest = Math.min(oldest, record.timestamp());
        }
    }
}
