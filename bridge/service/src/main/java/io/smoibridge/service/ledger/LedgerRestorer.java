package io.smoibridge.service.ledger;

import io.smoibridge.service.config.Route;
import io.smoibridge.service.time.Time;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/** Reads a ledger partition for its new owner. Runs on the restore thread. */
public final class LedgerRestorer {

    private static final Logger LOG = LoggerFactory.getLogger(LedgerRestorer.class);
    private static final int WORTH_REPORTING = 10_000;

    private final LedgerSource source;
    private final PartitionCache.Factory caches;
    private final String group;
    private final Time time;

    public LedgerRestorer(LedgerSource source, PartitionCache.Factory caches, String group, Time time) {
        this.source = source;
        this.caches = caches;
        this.group = group;
        this.time = time;
    }

    /** Reads the ledger to its end, or fails with {@link CancellationException} once {@code wanted} turns false. */
    public Mono<RestoredLedger> restore(TopicPartition requests, Uuid ledgerId, BooleanSupplier wanted) {
        TopicPartition ledger = new TopicPartition(Route.ledgerOf(requests.topic()), requests.partition());
        // The order matters. Every transaction of the old owner carries an offset for this partition, and the offset is
        // stable only once such a transaction has ended. Only then is the ledger's end final: taken earlier, it could
        // miss a claim that a frozen owner flushes and commits on waking.
        return source.stableOffset(requests)
                .map(OffsetAndMetadata::offset)
                .defaultIfEmpty(0L)
                .zipWhen(committed -> source.endOffset(ledger))
                .flatMap(found -> replay(ledger, ledgerId, found.getT2(), found.getT1(), wanted));
    }

    private Mono<RestoredLedger> replay(
            TopicPartition ledger, Uuid ledgerId, long end, long committed, BooleanSupplier wanted) {
        LedgerReplay replay = new LedgerReplay(caches.partition(ledgerId, ledger.partition()), group);
        if (replay.start() > end) {
            throw new LedgerException(
                    ledger + " ends at offset " + end + ", but this instance has read it up to " + replay.start()
                            + ". Kafka has lost ledger records, so writes could run twice. To accept that, delete state-dir.");
        }
        long began = time.nanoTime();
        return source.read(
                        ledger,
                        replay.start(),
                        end,
                        wanted,
                        page -> replay.apply(page.offset(), PageFormat.read(page.value())))
                .then(Mono.fromSupplier(() -> {
                    if (replay.entries() >= WORTH_REPORTING) {
                        long millis = (time.nanoTime() - began) / 1_000_000;
                        LOG.info("Read {} entries of {} in {} ms", replay.entries(), ledger, millis);
                    }
                    return replay.finish(end, committed);
                }));
    }
}
