package io.smoibridge.tests.simulation;

import io.smoibridge.service.consumer.GroupMembership;
import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.consumer.PolledRecords;
import io.smoibridge.service.consumer.RecordSource;
import io.smoibridge.service.ledger.ReadMark;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;

/** A process's consumer thread: it hears from the group in order and late, and polls what the pipeline asks for. */
final class SimulatedConsumer implements RecordSource {

    static final int MOST_IN_A_POLL = 4;

    private final World world;
    private final SimulatedKafka kafka;
    private final SimulatedGroup group;
    private final SimulatedProcess process;
    private final String instanceId;
    private final Duration drainTimeout;
    private final Map<TopicPartition, Ownership> owned = new LinkedHashMap<>();

    /** Those that it is handing over, or has handed over without the group's knowing yet. */
    private final Set<TopicPartition> leaving = new HashSet<>();

    private GroupMembership.Listener listener;
    private ConsumerGroupMetadata metadata;
    private long lastNewsAt;
    private int expulsions;

    SimulatedConsumer(
            World world,
            SimulatedKafka kafka,
            SimulatedGroup group,
            SimulatedProcess process,
            String instanceId,
            Duration drainTimeout) {
        this.world = world;
        this.kafka = kafka;
        this.group = group;
        this.process = process;
        this.instanceId = instanceId;
        this.drainTimeout = drainTimeout;
    }

    void start(GroupMembership.Listener pipeline) {
        listener = pipeline;
        group.join(this);
    }

    String instanceId() {
        return instanceId;
    }

    ConsumerGroupMetadata metadata() {
        return metadata;
    }

    boolean heartbeats() {
        return process.isRunning();
    }

    @SuppressWarnings("removal") // Kafka offers no other way to make one.
    void assign(int generation, List<TopicPartition> keeps, List<TopicPartition> loses) {
        hear(() -> {
            metadata = new ConsumerGroupMetadata("group", generation, instanceId, Optional.empty());
            // It may have let these go already, or never have heard of them.
            handOver(loses);
            List<Ownership> gained = keeps.stream()
                    .filter(partition -> !owned.containsKey(partition) && !leaving.contains(partition))
                    .map(Ownership::new)
                    .toList();
            gained.forEach(ownership -> owned.put(ownership.partition(), ownership));
            if (!gained.isEmpty()) {
                world.note(process + " is assigned " + keeps);
                listener.assigned(gained);
            }
        });
    }

    void revoke(List<TopicPartition> partitions) {
        hear(() -> handOver(partitions));
    }

    /** A process that wakes takes a while to learn this, and its other threads work on meanwhile. */
    void expelled() {
        hear(() -> process.after(world.upTo(Duration.ofMillis(200)), () -> {
            expulsions++;
            leaving.clear();
            CompletableFuture<?> unused = end(List.copyOf(owned.values()));
            group.join(this);
        }));
    }

    /** It may not have joined yet. */
    void leave() {
        if (listener != null) {
            CompletableFuture<?> unused = end(List.copyOf(owned.values()));
            group.leave(this);
        }
    }

    private void handOver(List<TopicPartition> asked) {
        List<TopicPartition> partitions = asked.stream().filter(leaving::add).toList();
        if (partitions.isEmpty()) {
            return;
        }
        List<Ownership> held =
                partitions.stream().map(owned::get).filter(Objects::nonNull).toList();
        int membership = expulsions;
        Mono<?> drained = process.at(SimulatedProcess.Moment.HANDING_OVER)
                .then(Mono.fromFuture(() -> listener.handOver(held), true));
        drained.timeout(drainTimeout, Mono.empty(), process)
                .then(Mono.fromFuture(() -> end(held), true))
                .then(Mono.delay(world.latency(), process))
                .subscribe(done -> {
                    if (membership == expulsions) {
                        world.note(process + " lets go of " + partitions);
                        // News that is on its way still counts them as this member's.
                        hear(() -> partitions.forEach(leaving::remove));
                        group.released(this, partitions);
                    }
                });
    }

    private CompletableFuture<?> end(List<Ownership> partitions) {
        CompletableFuture<?> unpinned = Ownership.endAll(partitions);
        owned.values().removeAll(partitions);
        listener.ended(partitions);
        return unpinned;
    }

    private void hear(Runnable news) {
        lastNewsAt = Math.max(lastNewsAt, world.nanoTime() + world.latency().toNanos());
        process.after(Duration.ofNanos(lastNewsAt - world.nanoTime()), news);
    }

    @Override
    public Flux<PolledRecords> records(Ownership ownership, long firstOffset, int leaderEpoch) {
        SimulatedLog log = kafka.log(ownership.partition());
        return Flux.create(sink -> {
            Feed feed = new Feed(log, ownership, sink, firstOffset);
            sink.onRequest(polls -> feed.poll());
        });
    }

    private final class Feed {
        private final SimulatedLog log;
        private final Ownership ownership;
        private final FluxSink<PolledRecords> sink;
        private long position;
        private boolean polling;

        Feed(SimulatedLog log, Ownership ownership, FluxSink<PolledRecords> sink, long position) {
            this.log = log;
            this.ownership = ownership;
            this.sink = sink;
            this.position = position;
        }

        void poll() {
            if (!polling && sink.requestedFromDownstream() > 0 && !sink.isCancelled() && !ownership.ended()) {
                polling = true;
                log.whenPast(position, () -> process.after(kafka.latency(), this::deliver));
            }
        }

        private void deliver() {
            SimulatedLog.Fetch fetch = log.fetch(position, 1 + world.random().nextInt(MOST_IN_A_POLL));
            position = fetch.nextOffset();
            sink.next(new PolledRecords(fetch.records(), position, ReadMark.NO_EPOCH, false));
            polling = false;
            poll();
        }
    }
}
