package io.smoibridge.caller;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.serde.ReplyDeserializer;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** The user's properties, over the caller's defaults, and under those on which its safety rests. */
final class KafkaClients implements Clients {
    private static final int PATIENCE_MILLIS = 15_000;

    private final Map<String, Object> properties;
    private final Deserializer<Reply> replies;
    private final ClassLoader loader = Thread.currentThread().getContextClassLoader();

    KafkaClients(String bootstrapServers, Map<String, Object> given, @Nullable Deserializer<Reply> replies) {
        properties = new HashMap<>(given);
        properties.put("bootstrap.servers", bootstrapServers);
        // An application's shared properties may name its group or its transactions, and these clients join neither.
        properties.keySet().removeIf(name -> name.startsWith("group.") || name.startsWith("transaction"));
        this.replies = replies != null ? replies : configured(new ReplyDeserializer());
    }

    @Override
    public Producer<byte[], byte[]> producer() {
        Map<String, Object> props = select(ProducerConfig.configNames(), ConsumerConfig.configNames());
        props.put("acks", "all");
        props.put("enable.idempotence", true);
        props.putIfAbsent("max.block.ms", PATIENCE_MILLIS);
        return asConnected(() -> new KafkaProducer<>(props, new ByteArraySerializer(), new ByteArraySerializer()));
    }

    @Override
    public Consumer<byte[], byte[]> consumer() {
        Map<String, Object> props = select(ConsumerConfig.configNames(), ProducerConfig.configNames());
        props.put("isolation.level", "read_committed");
        props.put("auto.offset.reset", "earliest");
        props.put("enable.auto.commit", false);
        props.put("allow.auto.create.topics", false);
        props.putIfAbsent("default.api.timeout.ms", PATIENCE_MILLIS);
        // How soon an added partition is noticed.
        props.putIfAbsent("metadata.max.age.ms", 5_000);
        return asConnected(() -> new KafkaConsumer<>(props, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }

    @Override
    public Deserializer<Reply> replies() {
        return replies;
    }

    @Override
    public <T> Deserializer<T> configured(Deserializer<T> deserializer) {
        deserializer.configure(properties, false);
        return deserializer;
    }

    /** Kafka loads classes by the thread's class loader, and clients are made later on threads that have another. */
    private <T> T asConnected(Supplier<T> client) {
        Thread thread = Thread.currentThread();
        ClassLoader own = thread.getContextClassLoader();
        thread.setContextClassLoader(loader);
        try {
            return client.get();
        } finally {
            thread.setContextClassLoader(own);
        }
    }

    /** A name that neither client knows may be a plug-in's, so it stays. */
    private Map<String, Object> select(Set<String> own, Set<String> others) {
        Map<String, Object> selected = new HashMap<>(properties);
        selected.keySet().removeIf(name -> others.contains(name) && !own.contains(name));
        return selected;
    }
}
