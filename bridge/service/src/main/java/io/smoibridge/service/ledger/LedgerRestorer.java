package io.smoibridge.service.ledger;

import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.time.Time;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * Reads ledger partitions into the cache, for a standby or for a new owner, and makes sure that they are whole. A read goes on
 * where the last one of its partition stopped. Owned by one restore thread.
 *
 * <p>A read fails with {@link IncompleteLedgerException} if the ledger lacks pages, and with {@link CancellationException} if
 * its turn ends first.
 */
public final class LedgerRestorer {

    private record LedgerPartition(Uuid ledgerId, int partition) {}

    private static final Logger LOG = LoggerFactory.getLogger(LedgerRestorer.class);

    /** Of partitions that this instance does not write to. */
    private final Map<LedgerPartition, LedgerReplay> replays = new HashMap<>();

    private final LedgerSource source;
    private final PartitionCache.Factory caches;
    private final RestoreProgress progress;
    private final String group;
    private final DedupWindow window;
    private final List<String> acceptedLosses;
    private final Time time;

    public LedgerRestorer(
            LedgerSource source,
            PartitionCache.Factory caches,
            RestoreProgress progress,
            BridgeConfig config,
            Time time) {
        this.source = source;
        this.caches = caches;
        this.progress = progress;
        this.group = config.kafka().groupId();
        this.window = DedupWindow.of(config);
        this.acceptedLosses = config.ledger().acceptedLosses();
        this.time = time;
    }

    public static TopicPartition ledgerOf(TopicPartition requests) {
        return new TopicPartition(Route.ledgerOf(requests.topic()), requests.partition());
    }

    /** Reads the ledger to its end, for the partition's new owner. */
    public Mono<RestoredLedger> restore(TopicPartition requests, Uuid requestTopicId, Uuid ledgerId, Turn turn) {
        TopicPartition ledger = ledgerOf(requests);
        // The order matters. Every transaction of the old owner carries an offset for this partition, and the offset is
        // stable only once such a transaction has ended. Only then is the ledger's end final: taken earlier, it could
        // miss a claim that a frozen owner flushes and commits on waking.
        return source.stableOffset(requests)
                .singleOptional()
                .zipWhen(commit -> source.endOffset(ledger))
                .flatMap(found -> {
                    long end = found.getT2();
                    OffsetAndMetadata commit = found.getT1().orElse(null);
                    LedgerReplay replay = replayOf(ledger, ledgerId);
                    return read(ledger, end, replay, turn)
                            .doOnSuccess(done -> forgetReplay(ledger, ledgerId))
                            .then(Mono.defer(() -> commit == null
                                    ? checkNotForgotten(requests, ledger, end, replay)
                                    : Mono.fromRunnable(() -> checkLastPage(ledger, commit, replay, requestTopicId))))
                            .then(Mono.fromSupplier(() -> replay.finish(end, commit == null ? 0 : commit.offset())));
                })
                .doOnError(IncompleteLedgerException.class, incomplete -> forgetReplay(ledger, ledgerId));
    }

    /** Reads the ledger up to that offset, for an instance that does not own the partition. */
    public Mono<Void> follow(TopicPartition requests, Uuid ledgerId, long end, Turn turn) {
        TopicPartition ledger = ledgerOf(requests);
        return Mono.fromSupplier(() -> replayOf(ledger, ledgerId))
                .filter(replay -> replay.position() < end)
                .flatMap(replay -> read(ledger, end, replay, turn))
                .doOnError(IncompleteLedgerException.class, incomplete -> forgetReplay(ledger, ledgerId));
    }

    /** Closes the cache of a partition that this instance neither owns nor follows. */
    public void drop(TopicPartition requests, Uuid ledgerId) {
        forgetReplay(ledgerOf(requests), ledgerId);
        caches.close(ledgerId, requests.partition());
    }

    private LedgerReplay replayOf(TopicPartition ledger, Uuid ledgerId) {
        return replays.computeIfAbsent(
                new LedgerPartition(ledgerId, ledger.partition()),
                first -> new LedgerReplay(caches.open(ledgerId, ledger.partition()), group, window));
    }

    private void forgetReplay(TopicPartition ledger, Uuid ledgerId) {
        replays.remove(new LedgerPartition(ledgerId, ledger.partition()));
        progress.end(ledger);
    }

    private Mono<Void> read(TopicPartition ledger, long end, LedgerReplay replay, Turn turn) {
        long from = replay.position();
        if (from > end) {
            throw new IncompleteLedgerException(ledger + " ends at offset " + end
                    + ", but this instance has read it up to " + from + ". If that lasts, Kafka has lost"
                    + " ledger records. Delete state-dir, and see 'After losing ledger pages' in docs/operations.md");
        }
        RestoreProgress.Reading reading = progress.of(ledger);
        reading.at(from, end, 0);
        // Each turn gets somewhere, however slow Kafka is.
        BooleanSupplier goOn = () -> turn.isWanted() && !(replay.position() > from && turn.isOver());
        boolean startMatters = from < end && !replay.hasMetAPage();
        return (startMatters ? source.startOffset(ledger) : Mono.just(0L))
                .flatMap(first -> source.read(ledger, from, end, goOn, record -> {
                    Page page = PageFormat.read(record.value());
                    checkFollowsOn(ledger, replay, page, first > replay.start());
                    replay.apply(record.offset(), record.timestamp(), page);
                    reading.at(replay.position(), end, page.entries().size());
                }))
                .doOnSuccess(done -> {
                    replay.reached(end);
                    progress.end(ledger);
                });
    }

    /** @param pruned whether retention has taken pages that the cache lacks */
    private void checkFollowsOn(TopicPartition ledger, LedgerReplay replay, Page page, boolean pruned) {
        if (pruned && !replay.hasMetAPage() && page.previous().isNeeded(window, time.millis())) {
            refuseUnlessAccepted(ledger, page.number() - 1, "its writes can still be retried");
        }
        if (!replay.followsOn(page)) {
            refuseUnlessAccepted(ledger, replay.lastPage() + 1, "its next page is " + page.number());
        }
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
