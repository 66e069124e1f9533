package io.smoibridge.service.consumer;

import io.smoibridge.service.kafka.Futures;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the group's rebalances, and publishes the metadata that fences this instance's transactions. Owned by the
 * consumer thread.
 */
public final class GroupMembership implements ConsumerRebalanceListener {

    /** Called on the consumer thread. */
    public interface Listener {
        void assigned(List<Ownership> partitions);

        /** Completes when their running commands are answered and committed. */
        CompletableFuture<?> handOver(List<Ownership> partitions);

        void ended(List<Ownership> partitions);
    }

    private static final Logger LOG = LoggerFactory.getLogger(GroupMembership.class);
    private static final long REFRESH_MILLIS = 20;

    private final Map<TopicPartition, Ownership> owned = new HashMap<>();
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Listener listener;
    private final Duration drainTimeout;
    private final Consumer<ConsumerGroupMetadata> published;
    private boolean joined;

    GroupMembership(
            KafkaConsumer<byte[], byte[]> consumer,
            Listener listener,
            Duration drainTimeout,
            Consumer<ConsumerGroupMetadata> published) {
        this.consumer = consumer;
        this.listener = listener;
        this.drainTimeout = drainTimeout;
        this.published = published;
    }

    boolean joined() {
        return joined;
    }

    void publishMetadata() {
        ConsumerGroupMetadata metadata = consumer.groupMetadata();
        // Without a generation, the coordinator would check nothing.
        if (metadata.generationId() >= 0) {
            published.accept(metadata);
        }
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        joined = true;
        publishMetadata();
        if (partitions.isEmpty()) {
            return;
        }
        LOG.info("Assigned {}", partitions);
        // They stay paused until their ledger is read, which also tells where to start.
        consumer.pause(partitions);
        partitions.forEach(partition -> consumer.seek(partition, 0));
        List<Ownership> gained = partitions.stream().map(Ownership::new).toList();
        gained.forEach(ownership -> owned.put(ownership.partition(), ownership));
        listener.assigned(gained);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        List<Ownership> leaving = take(partitions);
        if (leaving.isEmpty()) {
            return;
        }
        try {
            if (awaitHandOver(listener.handOver(leaving))) {
                LOG.info("Handed over {}", partitions);
            } else {
                LOG.warn("Gave up {} after drain-timeout. Writes that are still open will end UNKNOWN.", partitions);
            }
        } finally {
            // The commit thread's calls to Kafka all have a time limit.
            CompletableFuture<?> unpinned = end(leaving);
            while (!Futures.completes(unpinned, Duration.ofMillis(REFRESH_MILLIS))) {
                publishMetadata();
            }
        }
    }

    /** The commit thread needs nothing from this one but fresh metadata, so the two cannot wait for each other. */
    private boolean awaitHandOver(CompletableFuture<?> done) {
        long giveUpAt = System.nanoTime() + drainTimeout.toNanos();
        do {
            publishMetadata();
            if (Futures.completes(done, Duration.ofMillis(REFRESH_MILLIS))) {
                return true;
            }
        } while (System.nanoTime() - giveUpAt < 0);
        return false;
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
        List<Ownership> lost = take(partitions);
        if (!lost.isEmpty()) {
            joined = false;
            LOG.warn("Lost {}: the group went on without this instance", partitions);
            CompletableFuture<?> unused = end(lost);
        }
    }

    void handOverAll() {
        onPartitionsRevoked(List.copyOf(owned.keySet()));
    }

    void endAll() {
        CompletableFuture<?> unused = end(take(List.copyOf(owned.keySet())));
    }

    private List<Ownership> take(Collection<TopicPartition> partitions) {
        return partitions.stream().map(owned::remove).filter(Objects::nonNull).toList();
    }

    /** A member that is out of the group need not wait for the result, since the group refuses its offsets. */
    private CompletableFuture<?> end(List<Ownership> partitions) {
        CompletableFuture<?> unpinned = Ownership.endAll(partitions);
        listener.ended(partitions);
        return unpinned;
    }
}
