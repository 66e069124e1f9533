package io.smoibridge.service;

import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.commit.CommitLoop;
import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.commit.NotificationPublisher;
import io.smoibridge.service.commit.RefusedRecordException;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.consumer.FleetVersion;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.consumer.RecordSource;
import io.smoibridge.service.doubts.DoubtRecorder;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.doubts.LogReader;
import io.smoibridge.service.doubts.SmpLogReader;
import io.smoibridge.service.flow.CircuitBreaker;
import io.smoibridge.service.flow.InFlightLimiter;
import io.smoibridge.service.flow.PauseReporter;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.DedupWindow;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.ops.tracing.Tracing;
import io.smoibridge.service.partition.BufferBudget;
import io.smoibridge.service.partition.ForwardingMonitor;
import io.smoibridge.service.partition.OldHomes;
import io.smoibridge.service.partition.PartitionManager;
import io.smoibridge.service.partition.PartitionRestorer;
import io.smoibridge.service.partition.RouteAgreement;
import io.smoibridge.service.partition.StandbyManager;
import io.smoibridge.service.request.SubscriberProbe;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.request.reply.ReplyAddressResolver;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.CheckedClock;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.TopicSnapshot;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/**
 * Wires together all that lives on the pipeline thread. It reaches Kafka, the SMP and time only through interfaces, so
 * the simulation runs it as it is. The public methods are for any thread.
 */
public final class Pipeline {

    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);

    private final Disposable.Composite timers = Disposables.composite();
    private final ReplyTopics replyTopics;
    private final PipelineThread thread;
    private final CheckedClock clock;
    private final CircuitBreaker breaker;
    private final InFlightLimiter limiter;
    private final BufferBudget budget;
    private final PauseReporter pauses;
    private final NotificationPublisher notifications;
    private final PartitionManager partitions;
    private final ForwardingMonitor forwarding;
    private final SmpLogReader logReader;
    private final PartitionRestorer restorer;
    private final StandbyManager standby;
    private final TaskFactory tasks;
    private volatile BridgeConfig config;

    /**
     * May block on the schema registry.
     *
     * @param member this instance's name in the group
     * @param disk reads outcomes from the cache
     */
    public Pipeline(
            BridgeConfig config,
            String member,
            FreshTopics freshTopics,
            RecordSource source,
            GroupSource group,
            RestorePool restorePool,
            Executor disk,
            Committer committer,
            ReplyTopics replyTopics,
            RecordFormats formats,
            Smp smp,
            PipelineThread thread,
            CheckedClock time,
            RandomGenerator claimTokens,
            BridgeMetrics metrics,
            Tracing tracing) {
        this.config = config;
        this.replyTopics = replyTopics;
        this.thread = thread;
        this.clock = time;

        TopicSnapshot topics = freshTopics.latest();
        CommitLoop commits = new CommitLoop(committer, thread, time, new CommitEvents(topics));
        SubscriberProbe probe = new SubscriberProbe(smp, config.smp().catalogue(), time);
        breaker = new CircuitBreaker(
                probe, config.smp().connections() * config.smp().sessionsPerConnection(), thread, time, metrics);
        // While Kafka takes no replies, the reads that wait for a permit must not make more.
        limiter = new InFlightLimiter(
                config,
                () -> commits.congested() || !time.agrees() ? 0 : smp.capacity(),
                smp::recallWaiting,
                breaker,
                thread,
                time);
        pauses = new PauseReporter(config.dedupWindow(), time);
        logReader = new SmpLogReader(smp, limiter.lane(SmpLogReader.LANE), thread, time);
        budget = new BufferBudget(config.limits(), config.smp().inFlightLimit());
        ReplyAddressResolver addresses = new ReplyAddressResolver(config, replyTopics, formats);
        FleetVersion fleet = new FleetVersion(group, time);
        tasks = new TaskFactory(
                config, smp, probe, formats, addresses, commits, limiter, budget, disk, fleet, thread, time, metrics,
                tracing);

        String notified = config.topics().notifications();
        notifications = new NotificationPublisher(
                topics.get(notified),
                formats.encodingNow(config.eventsFormat(), notified, Wire.NOTIFICATION),
                config.limits().notifications(),
                commits,
                metrics,
                time);
        String doubted = config.topics().doubts();
        DoubtRecorder doubts = new DoubtRecorder(
                new DoubtRecords(doubted, formats.encodingNow(config.eventsFormat(), doubted, Wire.DOUBT)),
                time,
                metrics);
        DedupWindow window = DedupWindow.of(config);
        RouteAgreement agreement = new RouteAgreement(group, fleet, window, thread.scheduler(), time);
        restorer = new PartitionRestorer(
                freshTopics, restorePool, agreement, committer, config.drainTimeout(), thread, time);
        partitions = new PartitionManager(
                partition -> new ClaimTracker(partition, doubts, claimTokens, time, thread::fail),
                restorer,
                tasks,
                source,
                thread);
        forwarding = new ForwardingMonitor(
                partitions, agreement, fleet, new OldHomes(group, window, thread.scheduler(), time));
        standby = new StandbyManager(
                config, member, partitions, freshTopics, restorePool, group, committer, thread, time);
    }

    /** For the pipeline thread. Takes up the live settings. */
    public void configure(BridgeConfig next) {
        boolean sameRules = next.hasRulesOf(config);
        config = next;
        if (!sameRules) {
            tasks.useRulesOf(next);
            // A task keeps its rules for life. Its successor judges anew all that has not been sent.
            partitions.restoreAll();
        }
        limiter.configure(next);
    }

    public boolean isPaused() {
        return config.paused();
    }

    /** For the pipeline thread. Calls back when it is time to join the group, which is never while its clock is wrong. */
    public void start(Runnable join) {
        timers.add(clock.awaitAgreement(thread).subscribe(null, thread::fail, () -> startTimers(join)));
    }

    private void startTimers(Runnable join) {
        timers.add(thread.every(
                InFlightLimiter.TICK, clock.awaitAgreement(thread).doOnSuccess(agreed -> limiter.grant())));
        timers.add(standby.catchUp().subscribe(null, thread::fail, join));
        timers.add(thread.every(StandbyManager.PAUSE, standby::follow));
        timers.add(standby::interrupt);
        timers.add(thread.every(InFlightLimiter.TICK, () -> {
            limiter.tick();
            pauses.observe(config.paused(), limiter.granted());
            logReader.setServed(partitions.running().keySet());
            partitions.resumeAll();
        }));
        timers.add(thread.every(config.dedupWindow().dividedBy(4), partitions::rewriteProgress));
        timers.add(thread.every(ForwardingMonitor.PAUSE, Mono.defer(forwarding::look)));
    }

    /** Its methods but those of the group's listener are for the pipeline thread. */
    public PartitionManager partitions() {
        return partitions;
    }

    public LogReader logReader() {
        return logReader;
    }

    public void capacityChanged() {
        thread.execute(limiter::grant);
    }

    /** For the pipeline thread. */
    public void notified(Message notify) {
        notifications.add(
                config.maskNotifications() ? config.smp().catalogue().secrets().mask(notify) : notify);
    }

    /** Why requests cannot be forwarded and must wait, if that is so. */
    public Optional<String> blockedForwarding() {
        return forwarding.problem();
    }

    /** Why ledgers keep this instance from serving, if they do. */
    public Stream<String> ledgerProblems() {
        return standby.isCatchingUp()
                ? Stream.of("reading the ledgers before it joins the group")
                : restorer.problems();
    }

    public long standbyPartitions() {
        return standby.followed();
    }

    /** Why the breaker holds requests back, if it does. */
    public Optional<String> sickSmp() {
        return breaker.problem();
    }

    public long inFlightLimit() {
        return limiter.shownLimit();
    }

    public long partitionsNotForwarding() {
        return forwarding.partitionsNotForwarding();
    }

    public long bufferedRecords() {
        return budget.usedRecords();
    }

    /** Completes once the commands that run are answered and committed. */
    public CompletableFuture<Void> drain() {
        return thread.call(partitions::drain);
    }

    /** Serves no partition from here on. */
    public CompletableFuture<Void> halt() {
        return CompletableFuture.runAsync(partitions::close, thread);
    }

    public CompletableFuture<Void> flushNotifications() {
        return thread.call(notifications::flush);
    }

    public CompletableFuture<Void> close() {
        return CompletableFuture.runAsync(
                () -> {
                    timers.dispose();
                    notifications.close();
                },
                thread);
    }

    /** Passes the commit loop's news on to the parts that it concerns. */
    private final class CommitEvents implements CommitLoop.Listener {
        private final TopicSnapshot ownTopics;

        CommitEvents(TopicSnapshot ownTopics) {
            this.ownTopics = ownTopics;
        }

        @Override
        public void failed(KafkaException cause) {
            LOG.debug("Starting again from the ledgers", cause);
            replyTopics.forget();
            if (cause instanceof RefusedRecordException refused) {
                refused.topics().stream()
                        .filter(topic -> !ownTopics.topics().containsKey(topic))
                        .forEach(topic -> replyTopics.shun(topic, KafkaErrors.describe(refused)));
            }
            partitions.restoreAll();
        }

        @Override
        public void cut() {
            limiter.commitBegan();
        }

        @Override
        public void relieved() {
            limiter.grant();
            partitions.resumeAll();
        }
    }
}
