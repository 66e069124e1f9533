package io.smoibridge.peer;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * A peer's settings. The system property {@code peer.NAME} overrides each, as in {@code -Dpeer.batch=1}, and
 * {@code peer.consumer.NAME} and {@code peer.producer.NAME} set any property of a Kafka client.
 *
 * @param batch requests handed to the function at once; under key order their keys differ
 * @param concurrency batches in flight, which in transactional mode is the number of threads
 * @param buffer requests held in memory; 0 leaves that to the load factor
 * @param loadFactor requests held in memory, as a multiple of those in flight
 * @param eager whether work goes on during a commit, in transactional mode
 */
record Tuning(
        int batch,
        int concurrency,
        int buffer,
        int loadFactor,
        Duration commitInterval,
        boolean eager,
        int lingerMillis) {

    static Tuning reactor(int slots) {
        // Batches spare the one control thread its cost for each hand-over.
        // A request keeps its place until Kafka has its reply, so it takes more than the slots to keep them all busy.
        // With a smaller buffer it now and then runs dry, and stands still until the next commit.
        return overridden(64, 2 * slots, 4, 1_000, 5);
    }

    static Tuning transactional(int slots) {
        // In this mode a batch releases the library's produce lock once for each record, and fails. So there are none.
        // A thread blocks for each request in flight: 256 leave the SMP idle, and 2,048 choke the cores.
        // A commit stops all producing, so it is rarer than the library's 100 ms, at the cost of the replies' latency.
        // Threads wait for their replies to be written, so lingering is short.
        return overridden(1, slots / 4, 2, 500, 2);
    }

    private static Tuning overridden(int batch, int inFlight, int loadFactor, int commitMillis, int lingerMillis) {
        int chosenBatch = Integer.getInteger("peer.batch", batch);
        return new Tuning(
                chosenBatch,
                Integer.getInteger("peer.concurrency", Math.max(1, inFlight / chosenBatch)),
                Integer.getInteger("peer.buffer", 0),
                Integer.getInteger("peer.loadFactor", loadFactor),
                Duration.ofMillis(Integer.getInteger("peer.commitMillis", commitMillis)),
                Boolean.parseBoolean(System.getProperty("peer.eager", "true")),
                Integer.getInteger("peer.lingerMillis", lingerMillis));
    }

    KafkaConsumer<byte[], byte[]> consumer(String bootstrap, String group) {
        Map<String, Object> props = new HashMap<>();
        props.put("bootstrap.servers", bootstrap);
        props.put("group.id", group);
        props.put("enable.auto.commit", false);
        props.put("auto.offset.reset", "earliest");
        props.put("isolation.level", "read_committed");
        // The poller wakes the control thread once for each poll.
        props.put("max.poll.records", 2_000);
        // As the bridge has it: a partition that was paused waits for the fetch that is under way.
        props.put("fetch.max.wait.ms", 100);
        return new KafkaConsumer<>(
                overridden(props, "peer.consumer."), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    KafkaProducer<byte[], byte[]> producer(String bootstrap, @Nullable String transactionalId) {
        Map<String, Object> props = new HashMap<>();
        props.put("bootstrap.servers", bootstrap);
        props.put("linger.ms", lingerMillis);
        // These two are the bridge's. A transaction that follows another at once is told to try again.
        props.put("batch.size", 128 * 1024);
        props.put("retry.backoff.ms", 1);
        if (transactionalId != null) {
            props.put("transactional.id", transactionalId);
        }
        return new KafkaProducer<>(
                overridden(props, "peer.producer."), new ByteArraySerializer(), new ByteArraySerializer());
    }

    private static Map<String, Object> overridden(Map<String, Object> props, String prefix) {
        for (String name : System.getProperties().stringPropertyNames()) {
            if (name.startsWith(prefix)) {
                props.put(name.substring(prefix.length()), System.getProperty(name));
            }
        }
        return props;
    }
}
