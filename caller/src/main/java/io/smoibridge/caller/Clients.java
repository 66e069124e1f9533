package io.smoibridge.caller;

import io.smoibridge.schemas.Reply;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.Deserializer;

/** Makes what a caller needs of Kafka. Whoever asks for a client or a deserializer closes it. */
interface Clients {
    Producer<byte[], byte[]> producer();

    /** Has no group, sees only what is committed, and starts a partition at its beginning unless told otherwise. */
    Consumer<byte[], byte[]> consumer();

    Deserializer<Reply> replies();

    <T> Deserializer<T> configured(Deserializer<T> deserializer);
}
