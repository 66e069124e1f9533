package io.smoibridge.service.tools.check;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.registry.RegistryUnavailableException;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.request.admission.RoutePolicy;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.scan.Stretch;
import io.smoibridge.service.tools.scan.TopicScan;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Counts the writes behind the group's offsets, for a few seconds at most. */
final class WaitingWrites {
    private static final long LONGEST_SCAN = Duration.ofSeconds(5).toNanos();

    private final long giveUpAt = System.nanoTime() + LONGEST_SCAN;
    private long writes;
    private long oldest = Long.MAX_VALUE;

    /** Offsets that it had no time for, and records whose schema it could not get. */
    private long unread;

    static WaitingWrites count(ClusterConfig config, Catalogue catalogue, RequestLog log) {
        WaitingWrites count = new WaitingWrites();
        List<Stretch> stretches =
                log.partitions().stream().map(RequestLog.Partition::unanswered).toList();
        count.unread = stretches.stream().mapToLong(Stretch::length).sum();
        if (count.unread > 0) {
            try (RecordFormats formats = RecordFormats.failingFast(config.registry())) {
                TopicScan.using(
                        config,
                        reader -> TopicScan.read(
                                reader, stretches, record -> count.add(record, formats, catalogue), count::passed));
            }
        }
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

    private void add(ConsumerRecord<byte[], byte[]> record, RecordFormats formats, Catalogue catalogue) {
        try {
            if (System.nanoTime() - giveUpAt > 0) {
                unread++;
            } else if (RoutePolicy.isWrite(
                    catalogue, formats.readNow(Wire.REQUEST, record).getCommand())) {
                writes++;
                oldest = Math.min(oldest, record.timestamp());
            }
        } catch (RegistryUnavailableException e) {
            unread++;
        } catch (BadRecordException e) {
            // It will be rejected, and sends nothing.
        }
    }

    private boolean passed(long offsets) {
        unread -= offsets;
        return System.nanoTime() - giveUpAt < 0;
    }
}
