package io.smoibridge.service.consumer;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.ledger.ReadMark;
import io.smoibridge.service.time.ThreadWatchdog;
import io.smoibridge.service.topics.SetupException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;

/** Polls the request topics. The consumer thread owns the consumer; the public methods are for other threads. */
public final class RequestConsumer implements RecordSource {

    private static final Logger LOG = LoggerFactory.getLogger(RequestConsumer.class);
    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final Duration LEAVING = Duration.ofSeconds(3);

    private final KafkaClients clients;
    private final List<String> topics;
    private final Duration drainTimeout;
    private final String instanceName;
    private final Executor loop;
    private final OutageLogger outage = new OutageLogger(LOG, "Reading requests");
    private final ThreadWatchdog watchdog = new ThreadWatchdog("consumer");
    private final CompletableFuture<Void> stopAsked = new CompletableFuture<>();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();

    /** At most one for each load of a partition. */
    private final Queue<PartitionFeed> opening = new ConcurrentLinkedQueue<>();

    private final Map<TopicPartition, PartitionFeed> feeds = new HashMap<>();
    private volatile @Nullable KafkaConsumer<byte[], byte[]> current;
    private volatile @Nullable ConsumerGroupMetadata metadata;
    private volatile boolean joined;
    private volatile boolean present = true;
    private boolean started;

    public RequestConsumer(
            KafkaClients clients, List<String> topics, Duration drainTimeout, String instanceName, Executor loop) {
        this.clients = clients;
        this.topics = topics;
        this.drainTimeout = drainTimeout;
        this.instanceName = instanceName;
        this.loop = loop;
        watchdog.rest();
    }

    /** Joins the group, or joins it again, unless it has been stopped. The first call's arguments hold. */
    public synchronized void join(GroupMembership.Listener listener, Consumer<Throwable> fatal) {
        present = true;
        if (started) {
            return;
        }
        started = true;
        Runnable run = () -> {
            try {
                while (!stopAsked.isDone()) {
                    if (present) {
                        consume(listener);
                    }
                    watchdog.rest();
                    Futures.completes(stopAsked, RETRY);
                }
            } catch (RuntimeException | Error e) {
                fatal.accept(e);
            } finally {
                stopped.complete(null);
            }
        };
        new Thread(run, "smoi-consumer").start();
    }

    /** Hands its partitions over, and stays out of the group until {@link #join}. */
    public void leave() {
        present = false;
    }

    @Override
    public Flux<PolledRecords> records(Ownership ownership, long firstOffset, int leaderEpoch) {
        OffsetAndMetadata start = new OffsetAndMetadata(
                firstOffset, Optional.of(leaderEpoch).filter(epoch -> epoch != ReadMark.NO_EPOCH), "");
        return Flux.create(sink -> {
            PartitionFeed feed = new PartitionFeed(ownership, start, sink, loop);
            sink.onCancel(feed::cancel);
            opening.add(feed);
            sink.onRequest(polls -> {
                if (feed.request(polls)) {
                    wake();
                }
            });
        });
    }

    /** Null until the first join. Read it before {@link Ownership#ended}. */
    public @Nullable ConsumerGroupMetadata metadata() {
        return metadata;
    }

    /** Its name in the group. */
    public String member() {
        return instanceName;
    }

    public Optional<String> problem() {
        return outage.problem().or(() -> joined ? Optional.empty() : Optional.of("joining the consumer group"));
    }

    public ThreadWatchdog watchdog() {
        return watchdog;
    }

    /** Leaves the group, with no further wait for running commands. */
    public synchronized CompletableFuture<Void> stop() {
        stopAsked.complete(null);
        wake();
        return started ? stopped : stopAsked;
    }

    private void wake() {
        KafkaConsumer<?, ?> consumer = current;
        if (consumer != null) {
            consumer.wakeup();
        }
    }

    /** One consumer's life. Some errors leave a consumer unusable, so every error ends it. */
    private void consume(GroupMembership.Listener listener) {
        watchdog.beat();
        try {
            KafkaConsumer<byte[], byte[]> consumer = clients.member(instanceName);
            GroupMembership membership =
                    new GroupMembership(consumer, listener, drainTimeout, latest -> metadata = latest);
            try {
                current = consumer;
                consumer.subscribe(topics, membership);
                pollUntilStopped(consumer, membership);
            } finally {
                current = null;
                joined = false;
                membership.endAll();
                close(consumer);
            }
        } catch (FencedInstanceIdException e) {
            throw new SetupException(
                    "Another process runs as " + instanceName
                            + ". Give each instance a state-dir of its own, never a copy.",
                    e);
        } catch (KafkaException e) {
            outage.failed(e);
        }
    }

    private void pollUntilStopped(KafkaConsumer<byte[], byte[]> consumer, GroupMembership membership) {
        boolean rebalanceOwed = clients.usesClassicProtocol();
        while (!stopAsked.isDone()) {
            watchdog.beat();
            if (!present) {
                membership.handOverAll();
                return;
            }
            steer(consumer);
            try {
                poll(consumer);
            } catch (WakeupException e) {
                LOG.trace("Woken to steer");
            }
            membership.publishMetadata();
            joined = membership.joined();
            if (joined) {
                outage.worked();
            }
            if (joined && rebalanceOwed) {
                // A static member that restarts gets its old assignment with no rebalance. Had it crashed while handing
                // partitions over, they would stay with nobody.
                rebalanceOwed = false;
                consumer.enforceRebalance("a static member started");
            }
        }
    }

    private void steer(KafkaConsumer<byte[], byte[]> consumer) {
        for (PartitionFeed feed = opening.poll(); feed != null; feed = opening.poll()) {
            if (feed.open(consumer)) {
                feeds.put(feed.partition(), feed);
            }
        }
        feeds.values().removeIf(feed -> !feed.steer(consumer));
    }

    private void poll(KafkaConsumer<byte[], byte[]> consumer) {
        try {
            deliver(consumer.poll(POLL));
        } catch (OffsetOutOfRangeException gone) {
            gone.offsetOutOfRangePartitions()
                    .forEach((partition, offset) -> findPosition(consumer, partition, offset, gone));
        }
    }

    /** Kafka's client could do this by itself, but would keep quiet about requests that were deleted unread. */
    private void findPosition(
            KafkaConsumer<?, ?> consumer, TopicPartition partition, long lost, OffsetOutOfRangeException cause) {
        if (cause instanceof LogTruncationException cut
                && cut.divergentOffsets().containsKey(partition)) {
            consumer.seek(partition, cut.divergentOffsets().get(partition));
            return;
        }
        long first =
                requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition));
        consumer.seek(partition, first);
        PartitionFeed feed = feeds.get(partition);
        if (lost >= first) {
            LOG.warn("{} ends before offset {}, up to which it counts as answered. It is read again.", partition, lost);
        } else if (feed != null) {
            feed.emit(PolledRecords.deletedBelow(first));
        }
    }

    private void deliver(ConsumerRecords<byte[], byte[]> polled) {
        feeds.forEach((partition, feed) -> {
            List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
            // An interceptor may have left the next offsets out.
            OffsetAndMetadata next = polled.nextOffsets().get(partition);
            if (next != null || !records.isEmpty()) {
                if (next == null) {
                    ConsumerRecord<?, ?> last = records.get(records.size() - 1);
                    next = new OffsetAndMetadata(last.offset() + 1, last.leaderEpoch(), "");
                }
                feed.emit(new PolledRecords(
                        records, next.offset(), next.leaderEpoch().orElse(ReadMark.NO_EPOCH), false));
            }
        });
    }

    private void close(KafkaConsumer<?, ?> consumer) {
        CloseOptions.GroupMembershipOperation operation = stopAsked.isDone() || !present
                ? CloseOptions.GroupMembershipOperation.LEAVE_GROUP
                : CloseOptions.GroupMembershipOperation.DEFAULT;
        try {
            consumer.close(CloseOptions.groupMembershipOperation(operation).withTimeout(LEAVING));
        } catch (KafkaException e) {
            LOG.debug("The consumer did not close cleanly", e);
        }
    }
}
