package io.smoibridge.tests.promises;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/** Freezes one thread of one bridge at an exact point, which a signal cannot do. It gets in as a Kafka interceptor. */
public final class Freezer implements AutoCloseable {

    enum Point {
        /** The consumer thread, with records in its hands. */
        POLLED,
        /** The producer's thread: the offsets are accepted and a claim is written, but the commit is not yet asked for. */
        BEFORE_COMMIT
    }

    private static final Map<String, Freezer> BY_CLIENT = new ConcurrentHashMap<>();

    private final String clientId = UUID.randomUUID().toString();
    private final CompletableFuture<Void> frozen = new CompletableFuture<>();
    private final CompletableFuture<Void> thawed = new CompletableFuture<>();
    private final AtomicInteger claims = new AtomicInteger();
    private volatile Point armed;

    /** Starts a bridge that this freezer can reach. Later ones are out of its reach. */
    LocalBridge startBridge(Rig rig) {
        BY_CLIENT.put(clientId, this);
        rig.settings().set("kafka.interceptor.classes", Hook.class.getName()).set("kafka.client.id", clientId);
        LocalBridge bridge = rig.startBridge();
        rig.settings().unset("kafka.interceptor.classes").unset("kafka.client.id");
        // Closed before the bridge, which could not stop while frozen.
        rig.workspace().start(() -> this);
        return bridge;
    }

    void freezeAt(Point point) {
        armed = point;
    }

    void awaitFrozen() {
        Waits.result("the freeze", frozen);
    }

    void thaw() {
        armed = null;
        thawed.complete(null);
    }

    /** The ledger records with a top-up's claim that the bridge has tried to write. */
    int claimsTried() {
        return claims.get();
    }

    private void reached(Point point) {
        if (point == armed) {
            frozen.complete(null);
            thawed.join();
        }
    }

    @Override
    public void close() {
        thaw();
        BY_CLIENT.remove(clientId);
    }

    public static final class Hook implements ProducerInterceptor<byte[], byte[]>, ConsumerInterceptor<byte[], byte[]> {
        private Freezer freezer;

        @Override
        public void configure(Map<String, ?> properties) {
            freezer = BY_CLIENT.get(String.valueOf(properties.get("client.id")));
        }

        @Override
        public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
            if (records.partitions().stream()
                    .anyMatch(partition -> partition.topic().endsWith(".requests"))) {
                freezer.reached(Point.POLLED);
            }
            return records;
        }

        @Override
        public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
            // Only a claim holds this text, and compression leaves its first occurrence as it is.
            if (record.topic().endsWith(".ledger") && new String(record.value(), UTF_8).contains("INCRMENT=")) {
                freezer.claims.incrementAndGet();
            }
            return record;
        }

        @Override
        public void onAcknowledgement(RecordMetadata metadata, Exception error) {
            if (error == null && freezer.claims.get() > 0) {
                freezer.reached(Point.BEFORE_COMMIT);
            }
        }

        @Override
        public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

        @Override
        public void close() {}
    }
}
