package io.smoibridge.service;

import io.smoibridge.service.commit.CommitLoop;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.doubts.KeysInDoubt;
import io.smoibridge.service.forwarding.FleetVersion;
import io.smoibridge.service.forwarding.Forwarder;
import io.smoibridge.service.forwarding.HomePartitioner;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.OutcomeReader;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ledger.RestoredLedger;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.partition.BufferBudget;
import io.smoibridge.service.partition.KafkaPorts;
import io.smoibridge.service.partition.LossReporter;
import io.smoibridge.service.partition.OffsetTracker;
import io.smoibridge.service.partition.PartitionRestorer;
import io.smoibridge.service.partition.PartitionTask;
import io.smoibridge.service.partition.RecordQueue;
import io.smoibridge.service.reply.ReplyAddressResolver;
import io.smoibridge.service.request.CommandSender;
import io.smoibridge.service.request.ReplyWriter;
import io.smoibridge.service.request.RequestPipeline;
import io.smoibridge.service.request.admission.Admission;
import io.smoibridge.service.request.admission.CapTracker;
import io.smoibridge.service.request.admission.Guards;
import io.smoibridge.service.request.admission.RoutePolicy;
import io.smoibridge.service.request.admission.TimeLimits;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.smp.PermitLane;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSnapshot;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;

/** Wires all that one partition has for itself. Owned by the pipeline thread. */
final class TaskFactory implements PartitionTask.Factory {

    private final ClusterConfig cluster;
    private final Duration claimLease;
    private final int replyBytes;
    private final RecordFormats formats;
    private final ReplyAddressResolver addresses;
    private final BufferBudget budget;
    private final Smp smp;
    private final CommitLoop commits;
    private final FleetVersion fleet;
    private final Executor disk;
    private final CapTracker caps;
    private final KeysInDoubt keysInDoubt;
    private final PipelineContext context;
    private CommandRules rules;
    private CommandSender sender;

    TaskFactory(
            Configuration config,
            KafkaPorts kafka,
            Smp smp,
            CommitLoop commits,
            FleetVersion fleet,
            CapTracker caps,
            KeysInDoubt keysInDoubt,
            Executor disk,
            PipelineContext context) {
        this.cluster = config.cluster();
        this.claimLease = config.ledger().claimLease();
        this.replyBytes = config.limits().replyBytes();
        this.formats = kafka.formats();
        this.addresses = new ReplyAddressResolver(cluster, kafka.replyTopics(), formats);
        this.budget = new BufferBudget(config.limits(), config.client().inFlightLimit());
        this.smp = smp;
        this.commits = commits;
        this.fleet = fleet;
        this.disk = disk;
        this.caps = caps;
        this.keysInDoubt = keysInDoubt;
        this.context = context;
        use(config.rules());
    }

    /** For the tasks that are made from now on. */
    void use(CommandRules next) {
        rules = next;
        sender = new CommandSender(next, claimLease, replyBytes, context);
    }

    /** For any thread. */
    long bufferedRecords() {
        return budget.usedRecords();
    }

    @Override
    public PartitionTask create(Ownership ownership, ClaimTracker claims, PartitionRestorer.Result restored) {
        TopicPartition partition = ownership.partition();
        Time time = context.time();
        PipelineThread thread = context.thread();
        BridgeMetrics metrics = context.metrics();
        Route route = rules.route(partition.topic()).orElseThrow();
        RoutePolicy policy = new RoutePolicy(route, rules, smp);
        TopicSnapshot topics = restored.topics();
        TopicFacts requestTopic = topics.get(route.requests());
        TopicFacts ledgerTopic = topics.get(route.ledger());
        RestoredLedger inherited = restored.ledger();

        OffsetTracker offsets =
                new OffsetTracker(inherited.answered(requestTopic.id()), inherited.readMark(requestTopic.id()));
        TimeLimits timeLimits = new TimeLimits(time, cluster.window(), inherited.floor());
        HomePartitioner partitioner = new HomePartitioner(
                partition.partition(), restored.forwarding(), inherited.forwardedAt(), fleet::hasOlderHomes);
        Supplier<Progress> progress = () -> new Progress(
                requestTopic.id(),
                timeLimits.floor(),
                offsets.snapshot(),
                offsets.readMark(),
                partitioner.state().homes(),
                partitioner.forwardedAt());
        Outbox outbox = new Outbox(commits, ownership, inherited.ledger(), progress, offsets::passed, time);
        OutcomeReader outcomes = new OutcomeReader(inherited.ledger(), disk, thread);
        PermitLane permits = smp.lane(route.requests());
        ReplyWriter replies = new ReplyWriter(
                policy,
                addresses,
                topics.get(route.replies()),
                topics.get(cluster.topics().deadLetters()),
                outbox,
                metrics,
                time);
        Guards guards = new Guards(route, partition.partition(), caps, keysInDoubt);
        Admission admission = new Admission(partition.partition(), policy, timeLimits, guards, outcomes, thread);
        Forwarder forwarder = new Forwarder(partitioner, requestTopic, ledgerTopic.id(), outbox, metrics, time);
        RequestPipeline requests =
                new RequestPipeline(formats, admission, forwarder, permits, claims, sender, replies, context);
        RecordQueue queue = new RecordQueue(
                requests,
                offsets,
                outbox,
                outcomes,
                permits,
                budget,
                new LossReporter(partition, metrics),
                thread::fail);
        return new PartitionTask(requestTopic, queue, offsets, outbox, outcomes, permits, claims, partitioner, smp);
    }
}
