package io.smoibridge.service.ledger;

import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.time.Time;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads ledger partitions into the cache, for a standby or for a new owner. A read goes on where the last one of its partition
 * stopped. Owned by one restore thread.
 *
 * <p>A read fails with {@link IncompleteLedgerException} if the ledger cannot be served from, and with
 * {@link CancellationException} if it is to be run again: its turn has ended, or its cache has been discarded.
 */
public final class LedgerRestorer {

    private record LedgerPartition(TopicPartition requests, Uuid ledgerId) {
        TopicPartition ledger() {
            return ledgerOf(requests);
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(LedgerRestorer.class);

    /** Of partitions that this instance does not write to. */
    private final Map<LedgerPartition, LedgerReplay> replays = new HashMap<>();

    private final LedgerSource source;
    private final PartitionCache.Factory caches;
    private final RestoreProgress progress;
    private final LedgerRules rules;
    private final Time time;

    public LedgerRestorer(
            LedgerSource source,
            PartitionCache.Factory caches,
            RestoreProgress progress,
            LedgerRules rules,
            Time time) {
        this.source = source;
        this.caches = caches;
        this.progress = progress;
        this.rules = rules;
        this.time = time;
    }

    public static TopicPartition ledgerOf(TopicPartition requests) {
        return new TopicPartition(Route.ledgerOf(requests.topic()), requests.partition());
    }

    /** Reads the ledger to its end, for the partition's new owner. */
    public Mono<RestoredLedger> restore(TopicPartition requests, Uuid requestTopicId, Uuid ledgerId, TimeSlice turn) {
        LedgerPartition partition = new LedgerPartition(requests, ledgerId);
        // The order matters. Every transaction of the old owner carries an offset for this partition, and the offset is
        // stable only once such a transaction has ended. Only then is the ledger's end final: taken earlier, it could
        // miss a claim that a frozen owner flushes and commits on waking.
        return source.stableOffset(requests)
                .singleOptional()
                .flatMap(commit -> {
                    Function<Long, Mono<LedgerEnd>> readTo = end -> read(partition, end, turn)
                            .flatMap(replay -> lookAtEnd(partition, replay, end, commit.orElse(null), requestTopicId));
                    return source.endOffset(partition.ledger())
                            .flatMap(readTo)
                            .flatMap(end -> needsProof(partition, end)
                                    ? source.mark(partition.ledger(), rules.group())
                                            .flatMap(proven ->
                                                    proven == end.offset() ? Mono.just(end) : readTo.apply(proven))
                                    : Mono.just(end));
                })
                .map(end -> finish(partition, end));
    }

    /**
     * A deposed leader shows an earlier end. The group's commit tells of committed pages beyond it, but nothing tells of a transaction that hung and was aborted
     * whole. A ledger that is about to be refused is left as it is.
     */
    private boolean needsProof(LedgerPartition partition, LedgerEnd end) {
        return end.restsOnAbortedPage()
                || (end.offset() > 0 && judge(partition, end).flaw() == null);
    }

    /** Reads the ledger up to that offset, for an instance that does not own the partition. */
    public Mono<Void> follow(TopicPartition requests, Uuid ledgerId, long end, TimeSlice turn) {
        LedgerPartition partition = new LedgerPartition(requests, ledgerId);
        return Mono.fromSupplier(() -> replayOf(partition))
                .filter(replay -> replay.readTo() < end)
                .flatMap(replay -> read(partition, end, turn))
                .then();
    }

    /** Closes the cache of a partition that this instance neither owns nor follows. */
    public void drop(TopicPartition requests, Uuid ledgerId) {
        forgetReplay(new LedgerPartition(requests, ledgerId));
        caches.close(ledgerId, requests.partition());
    }

    private LedgerReplay replayOf(LedgerPartition partition) {
        return replays.computeIfAbsent(partition, first -> {
            PartitionCache cache =
                    caches.open(partition.ledgerId(), partition.requests().partition());
            return new LedgerReplay(partition.ledger(), partition.ledgerId(), cache, rules, time);
        });
    }

    private void forgetReplay(LedgerPartition partition) {
        replays.remove(partition);
        progress.end(partition.ledger());
    }

    private Mono<LedgerReplay> read(LedgerPartition partition, long end, TimeSlice turn) {
        LedgerReplay replay = replayOf(partition);
        TopicPartition ledger = partition.ledger();
        long before = replay.next();
        RestoreProgress.LedgerRead reading = progress.of(ledger);
        reading.at(before, end, 0);
        // Each turn gets somewhere, however slow Kafka is.
        BooleanSupplier goOn = () -> turn.isWanted() && !(replay.next() > before && turn.isOver());
        boolean resumesCache = !replay.hasMetAPage() && !replay.cacheEnd().equals(PageRef.NONE);
        return (resumesCache ? source.startOffset(ledger) : Mono.just(before))
                .flatMap(start -> start > before
                        ? Mono.error(discard(partition))
                        : source.read(ledger, replay.beginRead(), end, goOn, record -> {
                            int entries = replay.apply(record);
                            reading.at(replay.next(), end, entries);
                        }))
                .then(Mono.fromSupplier(() -> {
                    replay.endRead(end);
                    progress.end(ledger);
                    return replay;
                }))
                .onErrorResume(StaleCacheException.class, stale -> explain(partition, replay.cacheEnd(), end));
    }

    /**
     * A cache that ends on a page which the ledger lacks is the only witness that Kafka has gone back in time. It is kept, and the
     * partition waits, unless the page is accounted for or the ledger has been served or recovered since.
     */
    private <T> Mono<T> explain(LedgerPartition partition, PageRef page, long end) {
        TopicPartition ledger = partition.ledger();
        Mono<Boolean> pruned = source.startOffset(ledger).map(start -> start > page.offset());
        Mono<Boolean> aborted = Mono.defer(() -> page.offset() < end
                ? source.readUncommitted(ledger, page.offset(), page.offset() + 1)
                        .map(records -> records.stream().map(PageRef::of).anyMatch(page::equals))
                : Mono.just(false));
        Mono<Boolean> servedSince = source.stableOffset(partition.requests())
                .map(commit -> CommitMetadata.parse(commit)
                        .filter(named -> named.writtenAt() > page.writtenAt())
                        .isPresent())
                .filter(Boolean::booleanValue)
                .doOnNext(served -> LOG.warn(
                        "{} has gone on without its page of {}, as after a restore, so its cache is dropped. That is as it should be after"
                                + " `smoi-bridge recover`. Without it, the writes that Kafka lost can run again.",
                        ledger,
                        Instant.ofEpochMilli(page.writtenAt())));
        return Flux.concat(pruned, aborted, servedSince)
                .any(Boolean::booleanValue)
                .flatMap(
                        explained -> Mono.error(
                                explained
                                        ? discard(partition)
                                        : new IncompleteLedgerException(
                                                ledger + " lacks the page at offset " + page.offset()
                                                        + " that this instance has read, so writes could run twice. If that lasts, Kafka has gone"
                                                        + " back in time: stop every instance and run `smoi-bridge recover --restored`")));
    }

    private CancellationException discard(LedgerPartition partition) {
        forgetReplay(partition);
        caches.discard(partition.ledgerId(), partition.requests().partition());
        return new CancellationException();
    }

    private Mono<LedgerEnd> lookAtEnd(
            LedgerPartition partition,
            LedgerReplay replay,
            long end,
            @Nullable OffsetAndMetadata commit,
            Uuid requestTopicId) {
        TopicPartition ledger = partition.ledger();
        TopicPartition requests = partition.requests();
        // An aborted page and its marker take two offsets. The marker of one that hung may have come since the end was
        // taken.
        Mono<List<StoredPage>> aborted = (end - replay.next() == 1 ? source.endOffset(ledger) : Mono.just(end))
                .flatMap(latest -> latest - replay.next() < 2
                        ? Mono.just(List.of())
                        : source.readUncommitted(ledger, replay.next(), end).map(StoredPage::pagesAmong));
        if (replay.hasMetAPage() || end == 0) {
            return aborted.map(pages -> new LedgerEnd(end, pages, commit, requestTopicId, false, true));
        }
        return aborted.flatMap(pages -> source.startOffset(ledger).flatMap(start -> source.startOffset(requests)
                .zipWhen(first -> source.endOffset(requests), (first, last) -> first < last)
                .map(hasRequests -> new LedgerEnd(end, pages, commit, requestTopicId, start > 0, hasRequests))));
    }

    private RestoredLedger judge(LedgerPartition partition, LedgerEnd end) {
        try {
            return replayOf(partition).finish(end, time.millis());
        } catch (CacheException e) {
            if (!e.damaged()) {
                throw e;
            }
            forgetReplay(partition);
            throw new CancellationException();
        }
    }

    private RestoredLedger finish(LedgerPartition partition, LedgerEnd end) {
        RestoredLedger restored = judge(partition, end);
        if (restored.flaw() != null) {
            throw new IncompleteLedgerException(restored.flaw().refusal(partition.ledger()));
        }
        forgetReplay(partition);
        return restored;
    }
}
