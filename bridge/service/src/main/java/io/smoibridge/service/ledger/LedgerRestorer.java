package io.smoibridge.service.ledger;

import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.time.Time;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/** Reads a ledger partition for its new owner, and makes sure that it is whole. Runs on the restore thread. */
public final class LedgerRestorer {

    private static final Logger LOG = LoggerFactory.getLogger(LedgerRestorer.class);
    private static final int WORTH_REPORTING = 10_000;

    private final LedgerSource source;
    private final PartitionCache.Factory caches;
    private final String group;
    private final DedupWindow window;
    private final List<String> acceptedLosses;
    private final Time time;

    public LedgerRestorer(LedgerSource source, PartitionCache.Factory caches, BridgeConfig config, Time time) {
        this.source = source;
        this.caches = caches;
        this.group = config.kafka().groupId();
        this.window = DedupWindow.of(config);
        this.acceptedLosses = config.ledger().acceptedLosses();
        this.time = time;
    }

    /**
     * Reads the ledger to its end. Fails with {@link IncompleteLedgerException} if it lacks pages, and with
     * {@link CancellationException} once {@code wanted} turns false.
     */
    public Mono<RestoredLedger> restore(
            TopicPartition requests, Uuid requestTopicId, Uuid ledgerId, BooleanSupplier wanted) {
        TopicPartition ledger = new TopicPartition(Route.ledgerOf(requests.topic()), requests.partition());
        // The order matters. Every transaction of the old owner carries an offset for this partition, and the offset is
        // stable only once such a transaction has ended. Only then is the ledger's end final: taken earlier, it could
        // miss a claim that a frozen owner flushes and commits on waking.
        return source.stableOffset(requests)
                .singleOptional()
                .zipWhen(commit -> source.endOffset(ledger))
                .flatMap(found -> {
                    long end = found.getT2();
                    OffsetAndMetadata commit = found.getT1().orElse(null);
                    LedgerReplay replay =
                            new LedgerReplay(caches.partition(ledgerId, ledger.partition()), group, window);
                    Mono<Long> logStart = end > replay.start() ? source.startOffset(ledger) : Mono.just(0L);
                    return logStart.flatMap(first -> read(ledger, first, end, replay, wanted))
                            .then(Mono.defer(() -> commit == null
                                    ? checkNotForgotten(requests, ledger, end, replay)
                                    : Mono.fromRunnable(() -> checkLastPage(ledger, commit, replay, requestTopicId))))
                            .then(Mono.fromSupplier(() -> replay.finish(end, commit == null ? 0 : commit.offset())));
                });
    }

    private Mono<Void> read(TopicPartition ledger, long first, long end, LedgerReplay replay, BooleanSupplier wanted) {
        if (replay.start() > end) {
            throw new IncompleteLedgerException(ledger + " ends at offset " + end
                    + ", but this instance has read it up to " + replay.start() + ". If that lasts, Kafka has lost"
                    + " ledger records. Delete state-dir, and see 'After losing ledger pages' in docs/operations.md");
        }
        long began = time.nanoTime();
        return source.read(ledger, replay.start(), end, wanted, record -> {
                    Page page = PageFormat.read(record.value());
                    if (first > replay.start()
                            && replay.lastPage() == Page.UNNUMBERED
                            && page.previous().isNeeded(window, time.millis())) {
                        refuseUnlessAccepted(ledger, page.number() - 1, "its writes can still be retried");
                    }
                    if (!replay.followsOn(page)) {
                        refuseUnlessAccepted(ledger, replay.lastPage() + 1, "its next page is " + page.number());
                    }
                    replay.apply(record.offset(), record.timestamp(), page);
                })
                .doOnSuccess(done -> {
                    if (replay.entries() >= WORTH_REPORTING) {
                        long millis = (time.nanoTime() - began) / 1_000_000;
                        LOG.info("Read {} entries of {} in {} ms", replay.entries(), ledger, millis);
                    }
                });
    }

    /** The offset and the page that it names were committed together, so a ledger without that page has lost it. */
    private void checkLastPage(
            TopicPartition ledger, OffsetAndMetadata commit, LedgerReplay replay, Uuid requestTopicId) {
        CommitMetadata named = CommitMetadata.parse(commit).orElse(null);
        if (named == null || replay.lastPage() >= named.page()) {
            return;
        }
        boolean expired = !replay.hasProgress() && window.mayHaveExpired(named.writtenAt(), time.millis());
        if (!expired) {
            refuseUnlessAccepted(ledger, named.page(), "the group has committed that page");
            replay.skipLostPages(commit.offset(), time.millis(), requestTopicId);
        }
    }

    private void refuseUnlessAccepted(TopicPartition ledger, long page, String evidence) {
        String loss = ledger + "@" + page;
        if (!acceptedLosses.contains(loss)) {
            throw new IncompleteLedgerException(ledger + " lacks page " + page + ", though " + evidence
                    + ". Its requests wait, since writes could run twice. If Kafka has lost the page for good, see 'After"
                    + " losing ledger pages' in docs/operations.md, and set ledger.accept-loss: " + loss);
        }
        LOG.warn("{} lacks page {}. Going on, since ledger.accept-loss says so.", ledger, page);
    }

    /** With no commit and no page left, nothing tells which of the requests that are still there have had their reply. */
    private Mono<Void> checkNotForgotten(
            TopicPartition requests, TopicPartition ledger, long end, LedgerReplay replay) {
        if (replay.hasProgress() || end == 0) {
            return Mono.empty();
        }
        return source.startOffset(ledger)
                .filter(start -> start > 0)
                .flatMap(pruned -> source.startOffset(requests).zipWhen(start -> source.endOffset(requests)))
                .filter(range -> range.getT1() < range.getT2())
                .flatMap(range -> Mono.error(new LedgerException("The bridge has served " + requests
                        + ", but both the group's offset and the ledger's pages have expired since, so requests would be"
                        + " answered twice. Set the group's offsets to the time of the last stop, with"
                        + " kafka-consumer-groups --reset-offsets --to-datetime, and start again.")));
    }
}
