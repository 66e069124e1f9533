package io.smoibridge.service;

import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.admin.Overview;
import io.smoibridge.service.commit.CommitLoop;
import io.smoibridge.service.commit.NotificationPublisher;
import io.smoibridge.service.commit.RefusedRecordException;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.FlowConfig;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.doubts.DoubtRecorder;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.doubts.KeysInDoubt;
import io.smoibridge.service.doubts.LogReader;
import io.smoibridge.service.doubts.SmpLogReader;
import io.smoibridge.service.forwarding.FleetVersion;
import io.smoibridge.service.forwarding.ForwardingAgreement;
import io.smoibridge.service.forwarding.ForwardingMonitor;
import io.smoibridge.service.forwarding.OldHomes;
import io.smoibridge.service.health.InstanceMonitor;
import io.smoibridge.service.journal.JournalRecords;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.ledger.OwnerNote;
import io.smoibridge.service.partition.BacklogSampler;
import io.smoibridge.service.partition.KafkaPorts;
import io.smoibridge.service.partition.PartitionManager;
import io.smoibridge.service.partition.PartitionRestorer;
import io.smoibridge.service.partition.SiteShare;
import io.smoibridge.service.request.admission.CapTracker;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.smp.SmpTransport;
import io.smoibridge.service.standby.StandbyManager;
import io.smoibridge.service.time.CheckedClock;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.TopicSnapshot;
import java.time.Duration;
import java.util.List;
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
public final class BridgeCore {

    private static final Logger LOG = LoggerFactory.getLogger(BridgeCore.class);

    private final Disposable.Composite timers = Disposables.composite();
    private final ReplyTopics replyTopics;
    private final PipelineThread thread;
    private final CheckedClock clock;
    private final Duration window;
    private final boolean maskNotifications;
    private final Smp smp;
    private final List<String> smpAddresses;
    private final CommitLoop commits;
    private final NotificationPublisher notifications;
    private final TaskFactory tasks;
    private final PartitionRestorer restorer;
    private final PartitionManager partitions;
    private final ForwardingMonitor forwarding;
    private final StandbyManager standby;
    private final SmpLogReader logReader;
    private final KeysInDoubt keysInDoubt;
    private final SiteShare share;
    private final InstanceMonitor monitor;
    private final BacklogSampler backlog;
    private CommandRules rules;

    /**
     * May block on the schema registry.
     *
     * @param disk reads outcomes from the cache
     */
    public BridgeCore(
            Configuration config,
            KafkaPorts kafka,
            SmpTransport transport,
            CheckedClock clock,
            Executor disk,
            RandomGenerator claimTokens,
            PipelineContext context) {
        ClusterConfig cluster = config.cluster();
        TopicSnapshot topics = kafka.topics().latest();
        this.rules = config.rules();
        this.window = cluster.window().length();
        this.maskNotifications = cluster.topics().maskNotifications();
        this.replyTopics = kafka.replyTopics();
        this.thread = context.thread();
        this.clock = clock;

        smpAddresses = config.smpAddresses();
        commits = new CommitLoop(kafka.committer(), thread, clock, new CommitEvents(topics));
        smp = new Smp(transport, config.client(), config.flow(), cluster.window(), context);
        // While Kafka takes no replies, the reads that wait for a permit must not make more.
        smp.holdBackWhile(() -> commits.congested() || !clock.agrees());
        logReader = new SmpLogReader(smp, thread, clock);
        String notified = cluster.topics().notifications();
        notifications = new NotificationPublisher(
                topics.get(notified),
                kafka.formats().encodingNow(cluster.eventsFormat(), notified, Wire.NOTIFICATION),
                config.limits().notifications(),
                commits,
                context.metrics(),
                clock);
        keysInDoubt = new KeysInDoubt(clock);
        String doubted = cluster.topics().doubts();
        DoubtRecorder doubts = new DoubtRecorder(
                new DoubtRecords(doubted, kafka.formats().encodingNow(cluster.eventsFormat(), doubted, Wire.DOUBT)),
                keysInDoubt,
                clock,
                context.metrics());

        String journaled = cluster.topics().journal();
        JournalRecords journal = journaled == null
                ? null
                : JournalRecords.of(
                        cluster,
                        kafka.formats(),
                        topics.get(journaled).maxRecordBytes() - JournalRecords.OVERHEAD,
                        () -> rules.catalogue());
        FleetVersion fleet = new FleetVersion(kafka.group(), clock);
        ForwardingAgreement agreement =
                new ForwardingAgreement(kafka.group(), fleet, cluster.window(), thread.scheduler(), clock);
        CapTracker caps = new CapTracker(clock);
        tasks = new TaskFactory(config, kafka, smp, commits, fleet, caps, keysInDoubt, disk, context);
        restorer = new PartitionRestorer(kafka, agreement, config.instance().drainTimeout(), thread, clock);
        partitions = new PartitionManager(
                partition -> new ClaimTracker(partition, doubts, journal, claimTokens, clock, thread::fail),
                restorer,
                tasks,
                kafka.records(),
                thread);
        share = new SiteShare(() -> rules, kafka.topics()::latest, partitions, smp, caps, keysInDoubt);
        monitor = new InstanceMonitor(smp, share, context.metrics(), clock);
        backlog = new BacklogSampler(cluster.requestTopics(), partitions, kafka.formats(), context);
        cluster.requestTopics().forEach(route -> context.metrics()
                .watchCapped(route, () -> share.capped().contains(route)));
        forwarding = new ForwardingMonitor(
                partitions::running,
                agreement,
                fleet,
                new OldHomes(kafka.group(), cluster.window(), thread.scheduler(), clock));
        standby = new StandbyManager(
                cluster.routes(), config.ledger().standbyPartitions(), partitions, kafka, thread, clock);
    }

    /** For the pipeline thread. Takes up the live settings. */
    public void configure(CommandRules nextRules, FlowConfig flow) {
        boolean sameRules = nextRules.judgeAs(rules);
        rules = nextRules;
        if (!sameRules) {
            tasks.use(nextRules);
        }
        // A task keeps its rules for life. Its successor judges anew all that has not been sent, and reads it from
        // Kafka again, so what was deleted there during a pause does not run.
        if (!sameRules || (smp.isPaused() && !flow.paused())) {
            partitions.restoreAll();
        }
        share.update();
        smp.configure(flow, nextRules.catalogue());
    }

    /** For the pipeline thread. Calls back when it is time to join the group, which is never while its clock is wrong. */
    public void start(Runnable join) {
        timers.add(clock.awaitAgreement(thread).subscribe(null, thread::fail, () -> startTimers(join)));
    }

    private void startTimers(Runnable join) {
        publishHealth();
        timers.add(thread.every(Smp.TICK, clock.awaitAgreement(thread).doOnSuccess(agreed -> smp.grant())));
        timers.add(standby.catchUp().subscribe(null, thread::fail, join));
        timers.add(thread.every(StandbyManager.PAUSE, standby::follow));
        timers.add(standby::interrupt);
        timers.add(thread.every(Smp.TICK, () -> {
            share.update();
            smp.tick();
            publishHealth();
            logReader.setServed(partitions.running().keySet());
            partitions.resumeAll();
        }));
        timers.add(thread.every(BacklogSampler.PAUSE, backlog.look()));
        timers.add(thread.every(window.dividedBy(4), partitions::rewriteProgress));
        timers.add(thread.every(ForwardingMonitor.PAUSE, Mono.defer(forwarding::look)));
    }

    private void publishHealth() {
        if (commits.setNote(new OwnerNote(smpAddresses, smp.health() == Smp.Health.WELL, monitor.look()))) {
            partitions.rewriteProgress();
        }
    }

    /** Its methods but those of the group's listener are for the pipeline thread. */
    public PartitionManager partitions() {
        return partitions;
    }

    public LogReader logReader() {
        return logReader;
    }

    public void capacityChanged() {
        thread.execute(smp::grant);
    }

    /** For the pipeline thread. */
    public void notified(Message notify) {
        notifications.add(maskNotifications ? rules.catalogue().secrets().mask(notify) : notify);
    }

    public KeysInDoubt keysInDoubt() {
        return keysInDoubt;
    }

    public SiteShare share() {
        return share;
    }

    public Overview overview(List<String> warnings) {
        return new Overview(monitor.state(), backlog.contents(), warnings);
    }

    public Smp smp() {
        return smp;
    }

    public ForwardingMonitor forwarding() {
        return forwarding;
    }

    public StandbyManager standby() {
        return standby;
    }

    /** Why ledgers keep this instance from serving, if they do. */
    public Stream<String> ledgerProblems() {
        return standby.isCatchingUp()
                ? Stream.of("reading the ledgers before it joins the group")
                : restorer.problems();
    }

    public long bufferedRecords() {
        return tasks.bufferedRecords();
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
            smp.commitBegan();
        }

        @Override
        public void relieved() {
            smp.grant();
            partitions.resumeAll();
        }
    }
}
