package io.smoibridge.service.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.kafka.Texts;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.TopicFacts;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes NOTIFY messages. While Kafka is away they wait here, up to a limit. Owned by the pipeline thread. */
public final class NotificationPublisher implements CommitLoop.Contributor {

    private static final Logger LOG = LoggerFactory.getLogger(NotificationPublisher.class);
    private static final long MOST_BYTES = 16 * 1024 * 1024;
    private static final int LONGEST_KEY = 64;

    private final TopicFacts topic;
    private final Encoding encoding;
    private final int limit;
    private final CommitLoop commits;
    private final BridgeMetrics metrics;
    private final Time time;

    /** Oldest first. They stay until their transaction has committed. */
    private final Deque<ProducerRecord<byte[], byte[]>> waiting = new ArrayDeque<>();

    private int inTransaction;
    private long bytes;
    private long dropped;
    private @Nullable CompletableFuture<Void> flushed;

    public NotificationPublisher(
            TopicFacts topic, Encoding encoding, int limit, CommitLoop commits, BridgeMetrics metrics, Time time) {
        this.topic = topic;
        this.encoding = encoding;
        this.limit = limit;
        this.commits = commits;
        this.metrics = metrics;
        this.time = time;
    }

    public void add(Message notify) {
        if (waiting.size() >= limit || bytes >= MOST_BYTES) {
            metrics.notificationDropped();
            if (dropped++ == 0) {
                LOG.warn(
                        "{} NOTIFY messages wait for Kafka, which is the limit. Newer ones are dropped.",
                        waiting.size());
            }
            return;
        }
        ProducerRecord<byte[], byte[]> record = record(notify);
        waiting.add(record);
        bytes += record.value().length;
        commits.include(this);
    }

    private ProducerRecord<byte[], byte[]> record(Message notify) {
        String msisdn = notify.params().get("MSISDN");
        if (msisdn == null && notify.rows().size() == 1) {
            msisdn = notify.rows().get(0).get("MSISDN");
        }
        byte[] key =
                msisdn == null || msisdn.isEmpty() || msisdn.length() > LONGEST_KEY ? null : msisdn.getBytes(UTF_8);
        Notification event =
                new Notification(notify.command(), notify.params(), notify.rows(), notify.text(), time.now());
        byte[] value = encoding.write(Wire.NOTIFICATION, event);
        // One that is too large for the topic keeps as much of its text as fits.
        for (int length = notify.text().length();
                length > 0 && RecordSize.of(key, value, List.of()) > topic.maxRecordBytes();
                length /= 2) {
            value = encoding.write(
                    Wire.NOTIFICATION,
                    new Notification(
                            notify.command(),
                            Map.of(),
                            List.of(),
                            Texts.beginning(notify.text(), length),
                            event.getReceivedAt()));
        }
        return new ProducerRecord<>(topic.name(), key, value);
    }

    @Override
    public Batch cut() {
        List<ProducerRecord<byte[], byte[]>> records =
                waiting.stream().skip(inTransaction).toList();
        inTransaction += records.size();
        return new Batch(records, null, new Batch.Listener() {
            @Override
            public void committed(long ownedAt) {
                published(records.size());
            }

            @Override
            public void failed(KafkaException cause) {
                if (cause instanceof RefusedRecordException refused
                        && refused.topics().contains(topic.name())) {
                    // Sent again, they would fail every transaction, and the replies with it.
                    LOG.warn("{} NOTIFY messages are dropped: {}", records.size(), KafkaErrors.describe(refused));
                    records.forEach(record -> metrics.notificationDropped());
                    remove(records.size());
                }
                inTransaction = 0;
                commits.include(NotificationPublisher.this);
            }
        });
    }

    private void remove(int count) {
        for (int i = 0; i < count; i++) {
            bytes -= waiting.remove().value().length;
        }
        inTransaction -= count;
    }

    private void published(int count) {
        remove(count);
        metrics.notificationsPublished(count);
        if (waiting.isEmpty()) {
            reportDropped();
            if (flushed != null) {
                flushed.complete(null);
            }
        }
    }

    public CompletableFuture<Void> flush() {
        flushed = waiting.isEmpty() ? CompletableFuture.completedFuture(null) : new CompletableFuture<>();
        return flushed;
    }

    public void close() {
        dropped += waiting.size();
        reportDropped();
    }

    private void reportDropped() {
        if (dropped > 0) {
            LOG.warn("{} NOTIFY messages were dropped while Kafka did not take them", dropped);
            dropped = 0;
        }
    }
}
