package io.smoibridge.caller;

import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.serde.NotificationDeserializer;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the notifications that come after it was made. For one thread at a time. */
final class NotificationReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(NotificationReader.class);

    private final Deserializer<Notification> deserializer;
    private final TopicTail tail;

    NotificationReader(Clients clients, String topic) {
        deserializer = clients.configured(new NotificationDeserializer());
        tail = TopicTail.open(clients.consumer(), topic);
    }

    /** Waits briefly, and may find none. */
    List<Notification> poll() {
        List<Notification> found = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : tail.poll()) {
            try {
                if (record.value() != null) {
                    found.add(deserializer.deserialize(record.topic(), record.headers(), record.value()));
                }
            } catch (SerializationException e) {
                LOG.warn(
                        "Skipped the notification at {}-{}@{}: {}",
                        record.topic(),
                        record.partition(),
                        record.offset(),
                        e.getMessage());
            }
        }
        return found;
    }

    @Override
    public void close() {
        deserializer.close();
        tail.close();
    }
}
