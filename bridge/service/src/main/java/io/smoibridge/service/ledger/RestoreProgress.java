package io.smoibridge.service.ledger;

import io.smoibridge.service.time.Time;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How far the reading of ledgers is, for the metrics and the log. Safe for any thread. */
public final class RestoreProgress {

    private static final Logger LOG = LoggerFactory.getLogger(RestoreProgress.class);
    private static final long REPORT_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final int WORTH_REPORTING = 100_000;

    /** One ledger partition's way to an end, over as many turns as that takes. For its restore thread. */
    final class LedgerRead {
        private final TopicPartition ledger;
        private final long began = time.nanoTime();
        private long reported = began;
        private long entries;
        private volatile long unread;

        private LedgerRead(TopicPartition ledger) {
            this.ledger = ledger;
        }

        void at(long offset, long end, int moreEntries) {
            unread = Math.max(0, end - offset);
            entries += moreEntries;
            if (time.nanoTime() - reported > REPORT_NANOS && moreEntries > 0) {
                reported = time.nanoTime();
                LOG.info("Reading {}: at offset {} of {}", ledger, offset, end);
            }
        }
    }

    private final Map<TopicPartition, LedgerRead> readings = new ConcurrentHashMap<>();
    private final Time time;

    public RestoreProgress(Time time) {
        this.time = time;
    }

    /** Summed over the reads that have begun and not reached their end. */
    public long unreadOffsets() {
        return readings.values().stream().mapToLong(reading -> reading.unread).sum();
    }

    LedgerRead of(TopicPartition ledger) {
        return readings.computeIfAbsent(ledger, LedgerRead::new);
    }

    /** Ends that ledger's reading, if it has one. */
    void end(TopicPartition ledger) {
        LedgerRead reading = readings.remove(ledger);
        if (reading != null && reading.entries >= WORTH_REPORTING) {
            long millis = (time.nanoTime() - reading.began) / 1_000_000;
            LOG.info("Read {} entries of {} in {} ms", reading.entries, ledger, millis);
        }
    }
}
