package io.smoibridge.service.standby;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.partition.KafkaPorts;
import io.smoibridge.service.partition.PartitionManager;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.TopicSnapshot;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Follows the ledgers of partitions that other instances own, so that a takeover has only seconds of them left to read. It is
 * a head start and no more: a takeover makes every check, whatever was followed. Owned by the pipeline thread.
 */
public final class StandbyManager {

    /** How often to call {@link #follow}. */
    public static final Duration PAUSE = Duration.ofSeconds(2);

    private static final Logger LOG = LoggerFactory.getLogger(StandbyManager.class);
    private static final long PAUSE_AFTER_FAILURE_NANOS = TimeUnit.SECONDS.toNanos(20);
    private static final Duration LOOK_AT_GROUP_EVERY = Duration.ofMillis(500);

    private static final int MOST_ROUNDS_TO_CATCH_UP = 5;

    /** A takeover has the threads to itself for this long. One that takes longer may be stuck. */
    private static final long TAKEOVER_FIRST_NANOS = TimeUnit.MINUTES.toNanos(5);

    private final OutageLogger outage = new OutageLogger(LOG, "Following the ledgers of other instances");
    private final List<Route> routes;
    private final int limit;
    private final String member;
    private final PartitionManager partitions;
    private final FreshTopics topics;
    private final RestorePool pool;
    private final GroupSource group;
    private final Committer committer;
    private final PipelineThread thread;
    private final Time time;

    private Disposable round = Disposables.disposed();
    private long nextRoundAt;
    private long assignedAt;
    private volatile int followed;
    private volatile boolean catchingUp;

    /** It keeps at most so many partitions of others in memory. */
    public StandbyManager(
            List<Route> routes,
            int limit,
            PartitionManager partitions,
            KafkaPorts kafka,
            PipelineThread thread,
            Time time) {
        this.routes = routes;
        this.limit = limit;
        this.member = kafka.member();
        this.partitions = partitions;
        this.topics = kafka.topics();
        this.pool = kafka.ledgers();
        this.group = kafka.group();
        this.committer = kafka.committer();
        this.thread = thread;
        this.time = time;
        this.nextRoundAt = time.nanoTime();
        // A follower must not write to the cache of a partition that is served here.
        partitions.onAssigned(() -> {
            interrupt();
            assignedAt = time.nanoTime();
        });
    }

    /**
     * Completes when this instance should join its group. That is once it has read every ledger, since any partition may be
     * given to it, or as soon as requests would wait for it.
     */
    public Mono<Void> catchUp() {
        Mono<?> needed = Mono.delay(LOOK_AT_GROUP_EVERY, thread.scheduler())
                .flatMap(tick -> othersServe())
                .repeat()
                .any(served -> !served);
        Mono<?> warm =
                Mono.defer(this::readAll).repeat(MOST_ROUNDS_TO_CATCH_UP - 1).any(enough -> enough);
        catchingUp = true;
        return othersServe()
                .flatMap(served -> served ? Mono.firstWithSignal(needed, warm).then() : Mono.empty())
                .doOnTerminate(() -> catchingUp = false);
    }

    /** Gives false if so much time has passed that another round is worth it. After a failure, it joins as it is. */
    private Mono<Boolean> readAll() {
        long began = time.nanoTime();
        return read(othersPartitions()).map(worked -> !worked || time.nanoTime() - began < PAUSE.toNanos());
    }

    /** Starts a round of reading, unless one is under way or a takeover needs the threads. */
    public void follow() {
        long now = time.nanoTime();
        boolean takingOver = partitions.restoring() > 0 && now - assignedAt < TAKEOVER_FIRST_NANOS;
        if (catchingUp || takingOver || !round.isDisposed() || now - nextRoundAt < 0) {
            return;
        }
        List<TopicPartition> others = othersPartitions();
        int count = Math.min(limit, others.size());
        followed = Math.min(followed, count);
        round = Flux.fromIterable(others.subList(count, others.size()))
                .flatMap(this::drop)
                .then(Mono.defer(() -> read(others.subList(0, count))))
                .subscribe(all -> followed = all ? count : 0, thread::fail);
    }

    public void interrupt() {
        round.dispose();
    }

    /** For any thread: the partitions that the last round brought up to date. */
    public int followed() {
        return followed;
    }

    /** For any thread. */
    public boolean isCatchingUp() {
        return catchingUp;
    }

    /** Not if this instance is a member: one that has restarted still holds its partitions, and nobody else serves them. */
    private Mono<Boolean> othersServe() {
        return group.members()
                .map(members -> !members.isEmpty() && !members.contains(member))
                .onErrorReturn(KafkaException.class, false);
    }

    /** Each instance has an order of its own, so that instances with a limit follow different partitions. */
    private List<TopicPartition> othersPartitions() {
        TopicSnapshot snapshot = topics.latest();
        return routes.stream()
                .filter(route -> snapshot.topics().keySet().containsAll(List.of(route.requests(), route.ledger())))
                .flatMap(route -> IntStream.range(
                                0, snapshot.get(route.requests()).partitions())
                        .mapToObj(number -> new TopicPartition(route.requests(), number)))
                .filter(partition -> !partitions.owns(partition))
                .sorted(Comparator.comparingInt(partition -> Utils.murmur2((member + partition).getBytes(UTF_8))))
                .toList();
    }

    /** Gives whether all of them could be read. It first lets this instance's last transaction reach the cache. */
    private Mono<Boolean> read(List<TopicPartition> wanted) {
        if (wanted.isEmpty()) {
            return Mono.just(true);
        }
        return Futures.monoOn(thread, committer.settled())
                .then(Mono.defer(() -> group.endOffsets(
                        wanted.stream().map(LedgerRestorer::ledgerOf).toList())))
                .flatMap(ends -> read(wanted, ends).thenReturn(true))
                .publishOn(thread.scheduler())
                .doOnNext(all -> outage.worked())
                .onErrorResume(this::failed);
    }

    /** Those beyond the limit are read one at a time and closed, so that only their files are up to date. */
    private Mono<Void> read(List<TopicPartition> wanted, Map<TopicPartition, Long> ends) {
        int kept = Math.min(limit, wanted.size());
        Flux<Void> inMemory = Flux.fromIterable(wanted.subList(0, kept))
                .flatMapDelayError(partition -> read(partition, ends), wanted.size(), 1);
        Flux<Void> onDisk = Flux.fromIterable(wanted.subList(kept, wanted.size()))
                .concatMap(partition ->
                        read(partition, ends).publishOn(thread.scheduler()).then(drop(partition)));
        return inMemory.then().publishOn(thread.scheduler()).thenMany(onDisk).then();
    }

    private Mono<Void> read(TopicPartition partition, Map<TopicPartition, Long> ends) {
        Uuid ledgerId = ledgerId(partition);
        long end = ends.getOrDefault(LedgerRestorer.ledgerOf(partition), 0L);
        return pool.run(partition, (restorer, turn) -> restorer.follow(partition, ledgerId, end, turn));
    }

    private Mono<Void> drop(TopicPartition partition) {
        Uuid ledgerId = ledgerId(partition);
        return pool.run(
                        partition,
                        (restorer, turn) -> Mono.<Void>fromRunnable(() -> restorer.drop(partition, ledgerId)))
                .publishOn(thread.scheduler());
    }

    private Uuid ledgerId(TopicPartition partition) {
        return topics.latest().get(Route.ledgerOf(partition.topic())).id();
    }

    /** What is wrong with a ledger is for its owner to act on. A fault of the cache has been reported already. */
    private Mono<Boolean> failed(Throwable error) {
        for (Throwable cause : Exceptions.unwrapMultipleExcludingTracebacks(error)) {
            if (!(cause instanceof KafkaException || cause instanceof LedgerException)) {
                return Mono.error(cause);
            }
            outage.failed(cause);
        }
        nextRoundAt = time.nanoTime() + PAUSE_AFTER_FAILURE_NANOS;
        return Mono.just(false);
    }
}
