package io.smoibridge.service;

import io.smoibridge.service.commit.CommitLoop;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.consumer.FleetVersion;
import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.flow.InFlightLimiter;
import io.smoibridge.service.flow.PermitLane;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.DedupWindow;
import io.smoibridge.service.ledger.OutcomeReader;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ledger.RestoredLedger;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.ops.tracing.Tracing;
import io.smoibridge.service.partition.BufferBudget;
import io.smoibridge.service.partition.LossReporter;
import io.smoibridge.service.partition.OffsetTracker;
import io.smoibridge.service.partition.PartitionRestorer;
import io.smoibridge.service.partition.PartitionTask;
import io.smoibridge.service.partition.RecordQueue;
import io.smoibridge.service.request.CommandSender;
import io.smoibridge.service.request.ReplyWriter;
import io.smoibridge.service.request.RequestPipeline;
import io.smoibridge.service.request.SubscriberProbe;
import io.smoibridge.service.request.admission.Admission;
import io.smoibridge.service.request.admission.RoutePolicy;
import io.smoibridge.service.request.admission.TimeLimits;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.request.forward.Forwarder;
import io.smoibridge.service.request.forward.HomeRouter;
import io.smoibridge.service.request.reply.ReplyAddressResolver;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSnapshot;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;

/** Wires all that one partition has for itself. Owned by the pipeline thread. */
final class TaskFactory implements PartitionTask.Factory {

    private final Smp smp;
    private final SubscriberProbe probe;
    private final RecordFormats formats;
    private final ReplyAddressResolver addresses;
    private final CommitLoop commits;
    private final InFlightLimiter limiter;
    private final BufferBudget budget;
    private final Executor disk;
    private final FleetVersion fleet;
    private final PipelineThread thread;
    private final Time time;
    private final BridgeMetrics metrics;
    private final Tracing tracing;
    private BridgeConfig config;
    private CommandSender sender;

    TaskFactory(
            BridgeConfig config,
            Smp smp,
            SubscriberProbe probe,
            RecordFormats formats,
            ReplyAddressResolver addresses,
            CommitLoop commits,
            InFlightLimiter limiter,
            BufferBudget budget,
            Executor disk,
            FleetVersion fleet,
            PipelineThread thread,
            Time time,
            BridgeMetrics metrics,
            Tracing tracing) {
        this.smp = smp;
        this.probe = probe;
        this.formats = formats;
        this.addresses = addresses;
        this.commits = commits;
        this.limiter = limiter;
        this.budget = budget;
        this.disk = disk;
        this.fleet = fleet;
        this.thread = thread;
        this.time = time;
        this.metrics = metrics;
        this.tracing = tracing;
        useRulesOf(config);
    }

    /** For the tasks that are made from now on. */
    void useRulesOf(BridgeConfig next) {
        config = next;
        probe.use(next.smp().catalogue());
        sender = new CommandSender(next, probe, thread, time, metrics, tracing);
    }

    @Override
    public PartitionTask create(Ownership ownership, ClaimTracker claims, PartitionRestorer.Result restored) {
        TopicPartition partition = ownership.partition();
        Route route = config.route(partition.topic()).orElseThrow();
        RoutePolicy policy = new RoutePolicy(route, config, smp);
        TopicSnapshot topics = restored.topics();
        TopicFacts requestTopic = topics.get(route.requests());
        TopicFacts ledgerTopic = topics.get(route.ledger());
        RestoredLedger inherited = restored.ledger();
        DedupWindow window = DedupWindow.of(config);

        OffsetTracker offsets =
                new OffsetTracker(inherited.answered(requestTopic.id()), inherited.readMark(requestTopic.id()));
        TimeLimits timeLimits = new TimeLimits(time, window, inherited.floor());
        HomeRouter router = new HomeRouter(
                partition.partition(), restored.forwarding(), inherited.forwardedAt(), fleet::hasOlderHomes);
        Supplier<Progress> progress = () -> new Progress(
                requestTopic.id(),
                timeLimits.floor(),
                offsets.snapshot(),
                offsets.readMark(),
                router.state().homes(),
                router.forwardedAt());
        Outbox outbox = new Outbox(commits, ownership, inherited.ledger(), progress, offsets::passed, time);
        OutcomeReader outcomes = new OutcomeReader(inherited.ledger(), disk, thread);
        PermitLane permits = limiter.lane(route.requests());
        ReplyWriter replies = new ReplyWriter(
                policy,
                addresses,
                topics.get(route.replies()),
                topics.get(config.topics().deadLetters()),
                outbox,
                metrics,
                time);
        Admission admission = new Admission(partition.partition(), policy, timeLimits, outcomes, thread);
        Forwarder forwarder = new Forwarder(router, requestTopic, ledgerTopic.id(), outbox, metrics, time);
        RequestPipeline requests = new RequestPipeline(
                formats, admission, forwarder, permits, claims, sender, replies, tracing, thread, time);
        RecordQueue queue = new RecordQueue(
                requests,
                offsets,
                outbox,
                outcomes,
                permits,
                budget,
                new LossReporter(partition, metrics),
                thread::fail);
        return new PartitionTask(requestTopic, queue, offsets, outbox, outcomes, permits, claims, router, smp);
    }
}
