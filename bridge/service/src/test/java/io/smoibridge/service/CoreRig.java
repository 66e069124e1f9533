package io.smoibridge.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.commit.CommitLoop;
import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.commit.ScriptedProducer;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.consumer.PolledRecords;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.doubts.DoubtRecorder;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.doubts.KeysInDoubt;
import io.smoibridge.service.forwarding.FleetVersion;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.journal.JournalRecords;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.InMemoryCaches;
import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.OutcomeReader;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.ledger.RestoreProgress;
import io.smoibridge.service.ledger.RestoredLedger;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.partition.KafkaPorts;
import io.smoibridge.service.partition.PartitionTask;
import io.smoibridge.service.request.CommandSender;
import io.smoibridge.service.request.admission.Admission;
import io.smoibridge.service.request.admission.AdmittedRequest;
import io.smoibridge.service.request.admission.CapTracker;
import io.smoibridge.service.request.admission.Guards;
import io.smoibridge.service.request.admission.RoutePolicy;
import io.smoibridge.service.request.admission.TimeLimits;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.smp.PermitLane;
import io.smoibridge.service.smp.ScriptedSmp;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.CheckedClock;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.VirtualTime;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSnapshot;
import io.smoibridge.service.tracing.Tracing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;

/**
 * The parts of one partition's service, on virtual time, between a {@link ScriptedProducer} and a {@link ScriptedSmp}. The partition
 * is the first of two.
 */
public final class CoreRig implements CommitLoop.Listener, GroupSource {

    public static final TopicPartition PARTITION = new TopicPartition("smoi.requests", 0);
    public static final String TOP_UP = "MODI PPS BALANCE";
    public static final String QUERY = "DISP PPS ACNTINFO";

    /** Keys whose homes are this partition, and the other. */
    public static final String ALICE = keyAtHome(0, 0);

    public static final String BOB = keyAtHome(0, 1);
    public static final String ELSEWHERE = keyAtHome(1, 0);

    public final VirtualTime time = new VirtualTime();
    public final PipelineThread thread = time.thread();
    public final InMemoryLedger ledger = new InMemoryLedger(time);
    public final InMemoryCaches caches = new InMemoryCaches();
    public final ScriptedProducer producer = new ScriptedProducer(ledger, time);
    public final ScriptedSmp transport = new ScriptedSmp();
    public final Ownership ownership = new Ownership(PARTITION);
    public final MeterRegistry meters = new SimpleMeterRegistry();
    public final List<String> commitEvents = new ArrayList<>();
    public final Configuration config;
    public final PipelineContext context;
    public final KafkaPorts kafka;
    public final CommitLoop commits;
    public final Smp smp;
    public final ClaimTracker claims;
    public final CapTracker caps = new CapTracker(time);
    public final KeysInDoubt keysInDoubt = new KeysInDoubt(time);
    public final FleetVersion fleet = new FleetVersion(this, time);

    /** Of the last {@link #takeOver}. */
    public Outbox outbox;

    public OutcomeReader outcomes;
    public PermitLane permits;

    /** Each subscription to the partition's records. */
    public final List<FluxSink<PolledRecords>> feeds = new ArrayList<>();

    private long nextOffset;

    @SuppressWarnings("removal") // Kafka offers no other way to make the group's metadata.
    public CoreRig(String... settings) {
        time.advance(Duration.ofDays(10_000));
        String own = String.join("\n", settings);
        String base = own.contains("routes:")
                ? InMemoryLedger.SETTINGS.replaceFirst("routes:.*", "")
                : InMemoryLedger.SETTINGS;
        config = Configuration.parse(base + own, "test", Map.of());
        context = new PipelineContext(thread, time, new BridgeMetrics(meters, config.rules()), Tracing.OFF);
        TopicSnapshot topics = new TopicSnapshot(
                Stream.of("requests", "requests.ledger", "replies", "doubts", "notifications", "dead-letters")
                        .collect(Collectors.toMap(name -> "smoi." + name, name -> topic("smoi." + name))));
        LedgerRestorer restorer = new LedgerRestorer(
                ledger, caches, new RestoreProgress(time), config.ledger().rules(), time);
        Committer committer = new Committer(
                () -> producer,
                () -> new ConsumerGroupMetadata("group"),
                time.worker(),
                new CheckedClock(time, Duration.ofSeconds(1), CompletableFuture::new),
                context.metrics());
        kafka = new KafkaPorts(
                "member",
                new FreshTopics(topics, Mono.just(topics), time.worker(), time),
                (owned, offset, epoch) -> Flux.create(feeds::add),
                this,
                new RestorePool(List.of(new RestorePool.Member(time.worker(), restorer)), RestorePool.TURN, time),
                committer,
                new ReplyTopics(name -> CompletableFuture.completedFuture(topic(name)), thread.scheduler(), time),
                RecordFormats.waiting(null, thread.scheduler()));
        commits = new CommitLoop(committer, thread, time, this);
        smp = new Smp(
                transport, config.client(), config.flow(), config.cluster().window(), context);
        claims = newTracker(1);
    }

    public static TopicFacts topic(String name) {
        return new TopicFacts(name, InMemoryLedger.ID, 2, 1, true, true, 4_000, Map.of("cleanup.policy", "delete"));
    }

    /** As another process has. */
    public ClaimTracker newTracker(long seed) {
        return new ClaimTracker(
                PARTITION,
                new DoubtRecorder(new DoubtRecords("smoi.doubts", Encoding.JSON), keysInDoubt, time, context.metrics()),
                new JournalRecords("smoi.journal", Encoding.JSON, 4_000, () -> config.rules()
                        .catalogue()),
                new SplittableRandom(seed),
                time,
                thread::fail);
    }

    /** Reads the ledger and gives it to that tracker, as a new owner does. */
    public void takeOver(ClaimTracker tracker) {
        RestoredLedger restored = kafka.ledgers()
                .run(PARTITION, (reader, turn) -> reader.restore(PARTITION, InMemoryLedger.ID, InMemoryLedger.ID, turn))
                .block();
        restored.ledger().useFormat2();
        outbox = new Outbox(commits, ownership, restored.ledger(), () -> InMemoryLedger.PROGRESS, () -> 0, time);
        outcomes = new OutcomeReader(restored.ledger(), thread, thread);
        permits = smp.lane(PARTITION.topic());
        run(() -> tracker.takeOver(outbox, outcomes, restored.openClaims(), restored.aborted()));
    }

    public PartitionTask.Factory tasks() {
        return new TaskFactory(config, kafka, smp, commits, fleet, caps, keysInDoubt, thread, context);
    }

    public RoutePolicy policy() {
        return new RoutePolicy(config.cluster().routes().get(0), config.rules(), smp);
    }

    public Admission admission(long floor) {
        return new Admission(
                0,
                policy(),
                new TimeLimits(time, config.cluster().window(), floor),
                new Guards(config.cluster().routes().get(0), 0, caps, keysInDoubt),
                outcomes,
                thread);
    }

    public CommandSender sender() {
        return new CommandSender(
                config.rules(), config.ledger().claimLease(), config.limits().replyBytes(), context);
    }

    public AdmittedRequest admit(Request request) {
        return (AdmittedRequest) admission(0).admit(record(request), request, null);
    }

    /** As one task of the pipeline thread, and then lets the paced transactions run. */
    public void run(Runnable task) {
        thread.execute(task);
        time.advance(Duration.ofMillis(20));
    }

    public static Request topUp(String id, String msisdn) {
        return new Request(id, TOP_UP, Map.of("MSISDN", msisdn, "INCRMENT", 5L), null, false);
    }

    public static Request query(String id) {
        return new Request(id, QUERY, Map.of("MSISDN", ALICE), null, false);
    }

    /** The partition's next record, dated now. */
    public ConsumerRecord<byte[], byte[]> record(Request request) {
        return record(request.getParams().get("MSISDN").toString(), time.millis(), Wire.REQUEST.json(request));
    }

    public ConsumerRecord<byte[], byte[]> record(String key, long date, byte[] value) {
        return new ConsumerRecord<>(
                PARTITION.topic(),
                0,
                nextOffset++,
                date,
                TimestampType.CREATE_TIME,
                0,
                0,
                key == null ? null : key.getBytes(UTF_8),
                value,
                new RecordHeaders(),
                Optional.empty());
    }

    public List<ProducerRecord<byte[], byte[]>> committed(String topic) {
        return producer.committed.stream()
                .filter(record -> record.topic().equals(topic))
                .toList();
    }

    /** Each committed reply as its id, its status and any error code. */
    public List<String> replies() {
        return committed("smoi.replies").stream()
                .map(record -> describe(Wire.REPLY.read(record.value())))
                .toList();
    }

    public static String describe(Reply reply) {
        return reply.getRequestId() + " " + reply.getStatus()
                + (reply.getError() == null ? "" : " " + reply.getError().getCode())
                + (reply.getReplayed() ? " replayed" : "");
    }

    /** Each committed doubt record as its id, its cause and its state. */
    public List<String> doubts() {
        return committed("smoi.doubts").stream()
                .map(record -> Wire.DOUBT.read(record.value()))
                .map(doubt -> doubt.getRequestId() + " " + doubt.getCause() + " " + doubt.getState())
                .toList();
    }

    /** Of a counter or a timer, over all its labels. */
    public double count(String meter) {
        return meters.find(meter).counters().stream()
                        .mapToDouble(Counter::count)
                        .sum()
                + meters.find(meter).timers().stream().mapToLong(Timer::count).sum();
    }

    private static String keyAtHome(int home, int skip) {
        return IntStream.range(0, 100)
                .mapToObj(number -> "139000000" + (10 + number))
                .filter(key -> RecordKeys.hash(key.getBytes(UTF_8)) % 2 == home)
                .skip(skip)
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void failed(KafkaException cause) {
        commitEvents.add("failed");
    }

    @Override
    public void cut() {
        commitEvents.add("cut");
    }

    @Override
    public void relieved() {
        commitEvents.add("relieved");
    }

    @Override
    public Mono<List<String>> members() {
        return Mono.just(List.of(FleetVersion.memberName("member", config.ledger())));
    }

    @Override
    public Mono<Map<TopicPartition, OffsetAndMetadata>> commits() {
        return Mono.just(Map.of());
    }

    @Override
    public Mono<Map<TopicPartition, Long>> endOffsets(Collection<TopicPartition> partitions) {
        return Mono.just(Map.of());
    }
}
