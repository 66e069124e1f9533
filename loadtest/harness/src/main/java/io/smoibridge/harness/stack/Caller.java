package io.smoibridge.harness.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Puts requests on a topic, as a microservice would. Safe for any thread. */
public final class Caller implements AutoCloseable {
    private final KafkaProducer<byte[], byte[]> producer;
    private final String topic;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    public Caller(String bootstrapServers, String topic) {
        this(bootstrapServers, topic, Map.of());
    }

    private Caller(String bootstrapServers, String topic, Map<String, Object> extra) {
        this.topic = topic;
        Map<String, Object> properties = new HashMap<>(extra);
        properties.put("bootstrap.servers", bootstrapServers);
        properties.put("enable.metrics.push", false);
        properties.put("batch.size", 64 * 1024);
        properties.put("metadata.max.age.ms", 1_000);
        properties.put("retry.backoff.ms", 20);
        producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Commits all that the work posts together. The work may take ten minutes. */
    public static void inOneTransaction(String bootstrapServers, String topic, Consumer<Caller> work) {
        Map<String, Object> transactional = Map.of("transactional.id", topic, "transaction.timeout.ms", 600_000);
        try (Caller caller = new Caller(bootstrapServers, topic, transactional)) {
            caller.producer.initTransactions();
            caller.producer.beginTransaction();
            work.accept(caller);
            caller.flush();
            caller.producer.commitTransaction();
        }
    }

    /** How many the topic has. Added partitions show within a second. */
    public int partitions() {
        return producer.partitionsFor(topic).size();
    }

    /** Sends JSON under {@link Requests#keyOf}, and waits until Kafka has it. */
    public Source send(Request request, Header... headers) {
        return send(Requests.keyOf(request), Wire.REQUEST.json(request), headers);
    }

    /** Sends any bytes, and waits until Kafka has them. */
    public Source send(@Nullable String key, byte @Nullable [] value, Header... headers) {
        return send(
                new ProducerRecord<>(topic, null, key == null ? null : key.getBytes(UTF_8), value, List.of(headers)));
    }

    /** For a record with a topic, partition or timestamp of its own. */
    public Source send(ProducerRecord<byte[], byte[]> record) {
        RecordMetadata written = Waits.result("Kafka to take a request", producer.send(record));
        return new Source(written.topic(), written.partition(), written.offset());
    }

    /** Sends Avro under {@link Requests#keyOf} without waiting. {@link #flush} reports a failure. */
    public void post(Request request) {
        post(new ProducerRecord<>(topic, Requests.keyOf(request).getBytes(UTF_8), Wire.REQUEST.avro(request)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of a failure.
    public void post(ProducerRecord<byte[], byte[]> record) {
        producer.send(record, (written, error) -> {
            if (error != null) {
                failure.compareAndSet(null, error);
            }
        });
    }

    /** Waits until Kafka has all that was posted. */
    public void flush() {
        producer.flush();
        Exception error = failure.getAndSet(null);
        if (error != null) {
            throw new HarnessException("Kafka did not take a request: " + error.getMessage(), error);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
