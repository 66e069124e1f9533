package io.smoibridge.harness.kafka;

import static java.util.Objects.requireNonNull;

import io.smoibridge.harness.host.Waits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Copies topics to another cluster under the same names, as MirrorMaker does with {@code
 * isolation.level=read_committed}. A record keeps its partition, key, value, headers and timestamp. Its offset changes,
 * since markers and aborted records are left out. No group's offsets are copied. Each call goes on where the last one
 * ended. For one thread.
 */
public final class Mirror implements AutoCloseable {
    private final Admin source;
    private final Admin target;
    private final Producer<byte[], byte[]> producer;
    private final Map<String, MirroredTopic> topics = new LinkedHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<?>> followers = new ArrayList<>();
    private volatile boolean following;

    /** The topics must exist at the source. Each is created at the target when it is first copied. */
    public Mirror(Broker from, Broker to, Collection<String> names) {
        source = from.admin();
        target = to.admin();
        producer = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        to.bootstrapServers(),
                        "enable.metrics.push",
                        false,
                        "max.request.size",
                        16 << 20,
                        "retry.backoff.ms",
                        20),
                new ByteArraySerializer(),
                new ByteArraySerializer());
        for (String name : names) {
            TopicReader reader = new TopicReader(from.bootstrapServers(), name);
            topics.put(name, new MirroredTopic(name, source, target, reader, producer));
        }
    }

    /** Copies all that has been committed by now. */
    public void copyAll() {
        copyUpTo(Map.of());
    }

    /** Copies the records before these offsets of the source. A partition that is not named is copied to its end. */
    public void copyUpTo(Map<TopicPartition, Long> ends) {
        topics.values().forEach(topic -> topic.copyUpTo(ends));
    }

    /** Copies in the background until {@link #stop}. A record arrives its topic's lag after it could first be read. */
    public void follow(Map<String, Duration> lags) {
        following = true;
        topics.forEach((name, topic) -> followers.add(
                threads.submit(() -> topic.follow(lags.getOrDefault(name, Duration.ZERO), () -> following))));
    }

    /** Ends {@link #follow}, and leaves uncopied what is within the lag. Fails if the copying has failed. */
    public void stop() {
        following = false;
        followers.forEach(follower -> Waits.result("the mirror", follower));
        followers.clear();
    }

    /** The offsets that a partition's copied records have at the source, in the order of the copy. */
    public List<Long> copied(TopicPartition partition) {
        return requireNonNull(topics.get(partition.topic())).copied(partition);
    }

    @Override
    public void close() {
        try {
            stop();
        } finally {
            threads.shutdownNow();
            producer.close(Duration.ZERO);
            source.close(Duration.ZERO);
            target.close(Duration.ZERO);
            topics.values().forEach(MirroredTopic::close);
        }
    }
}
