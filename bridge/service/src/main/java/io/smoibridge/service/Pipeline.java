package io.smoibridge.service;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.commit.CommitLoop;
import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.commit.NotificationPublisher;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.commit.RefusedRecordException;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.consumer.RecordSource;
import io.smoibridge.service.doubts.DoubtRecorder;
import io.smoibridge.service.flow.InFlightLimiter;
import io.smoibridge.service.flow.PermitLane;
import io.smoibridge.service.flow.RateLimiter;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.DedupWindow;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.partition.BufferBudget;
import io.smoibridge.service.partition.OffsetTracker;
import io.smoibridge.service.partition.PartitionManager;
import io.smoibridge.service.partition.PartitionRestorer;
import io.smoibridge.service.partition.PartitionTask;
import io.smoibridge.service.partition.RecordQueue;
import io.smoibridge.service.request.CommandSender;
import io.smoibridge.service.request.ReplyWriter;
import io.smoibridge.service.request.RequestPipeline;
import io.smoibridge.service.request.admission.Admission;
import io.smoibridge.service.request.admission.RoutePolicy;
import io.smoibridge.service.request.admission.TimeLimits;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.request.reply.ReplyAddressResolver;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.TopicSnapshot;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;

/**
 * Wires together all that lives on the pipeline thread. It reaches Kafka, the SMP and time only through interfaces, so
 * the simulation runs it as it is. The public methods are for any thread.
 */
public final class Pipeline {

    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);

    private final Disposable.Composite timers = Disposables.composite();
    private final Map<String, RoutePolicy> policies = new HashMap<>();
    private final BridgeConfig config;
    private final Smp smp;
    private final RecordFormats formats;
    private final ReplyTopics replyTopics;
    private final PipelineThread thread;
    private final Time time;
    private final BridgeMetrics metrics;
    private final CommitLoop commits;
    private final InFlightLimiter limiter;
    private final BufferBudget budget;
    private final CommandSender sender;
    private final ReplyAddressResolver addresses;
    private final NotificationPublisher notifications;
    private final PartitionManager partitions;

    /** May block on the schema registry. */
    public Pipeline(
            BridgeConfig config,
            TopicSnapshot topics,
            RecordSource source,
            PartitionRestorer restorer,
            Committer committer,
            ReplyTopics replyTopics,
            RecordFormats formats,
            Smp smp,
            PipelineThread thread,
            Time time,
            RandomGenerator claimTokens,
            BridgeMetrics metrics) {
        this.config = config;
        this.smp = smp;
        this.formats = formats;
        this.replyTopics = replyTopics;
        this.thread = thread;
        this.time = time;
        this.metrics = metrics;
        config.routes().forEach(route -> policies.put(route.requests(), new RoutePolicy(route, config, smp)));

        CommitLoop loop = new CommitLoop(committer, thread, new CommitEvents(topics));
        commits = loop;
        // While Kafka takes no replies, the reads that wait for a permit must not make more.
        limiter = new InFlightLimiter(
                () -> loop.congested() ? 0 : smp.capacity(), new RateLimiter(config.maxRate(), thread, time));
        budget = new BufferBudget(config.limits(), config.smp().inFlightLimit());
        sender = new CommandSender(config, thread, time, metrics);
        addresses = new ReplyAddressResolver(config, replyTopics, formats);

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
                doubted, formats.encodingNow(config.eventsFormat(), doubted, Wire.DOUBT), time, metrics);
        partitions = new PartitionManager(
                partition -> new ClaimTracker(partition, doubts, claimTokens, time),
                restorer,
                this::newTask,
                source,
                thread);
    }

    /** Wires all that one partition has for itself. */
    private PartitionTask newTask(Ownership ownership, ClaimTracker claims, PartitionRestorer.Result restored) {
        RoutePolicy policy = requireNonNull(policies.get(ownership.partition().topic()));
        Route route = policy.route();
        TopicSnapshot topics = restored.topics();
        Uuid topicId = topics.get(route.requests()).id();

        OffsetTracker offsets = new OffsetTracker(restored.ledger().answered(topicId));
        TimeLimits timeLimits =
                new TimeLimits(time, DedupWindow.of(config), restored.ledger().floor());
        Outbox outbox = new Outbox(
                commits,
                ownership,
                topics.get(route.ledger()),
                restored.ledger().ledger(),
                () -> new Progress(topicId, timeLimits.floor(), offsets.snapshot()));
        PermitLane permits = limiter.lane(route.requests());
        ReplyWriter replies = new ReplyWriter(
                policy,
                addresses,
                topics.get(route.replies()),
                topics.get(config.topics().deadLetters()),
                outbox,
                metrics,
                time);
        Admission admission = new Admission(policy, timeLimits, outbox::find, thread);
        RequestPipeline requests = new RequestPipeline(formats, admission, permits, claims, sender, replies, thread);
        RecordQueue queue = new RecordQueue(requests, offsets, outbox, permits, budget, thread::fail);
        return new PartitionTask(queue, offsets, outbox, permits, claims, smp);
    }

    public void start() {
        timers.add(thread.every(InFlightLimiter.TICK, () -> {
            limiter.tick();
            partitions.resumeAll();
        }));
        timers.add(thread.every(config.dedupWindow().dividedBy(4), partitions::rewriteProgress));
    }

    /** Its methods but those of the group's listener are for the pipeline thread. */
    public PartitionManager partitions() {
        return partitions;
    }

    public void capacityChanged() {
        thread.execute(limiter::grant);
    }

    /** For the pipeline thread. */
    public void notified(Message notify) {
        notifications.add(notify);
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
            if (cause instanceof RefusedRecordException refused
                    && !ownTopics.topics().containsKey(refused.topic())) {
                replyTopics.shun(refused.topic(), KafkaErrors.describe(refused));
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
