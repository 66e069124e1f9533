package io.smoibridge.service.cli.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.registry.RegistryUnavailableException;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.cli.terminal.ToolException;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.Partitions;
import io.smoibridge.service.kafka.RecordFormats;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** Sends one request as any caller would, and waits for its reply. */
public final class KafkaSender {
    private static final Duration POLL = Duration.ofMillis(200);

    private final BridgeConfig config;
    private final Route route;
    private final KafkaClients kafka;

    public KafkaSender(BridgeConfig config, Route route) {
        this.config = config;
        this.route = route;
        this.kafka = new KafkaClients(config.kafka());
    }

    /**
     * The request's deadline is the end of the wait, so that it does not run long after the operator has given up.
     *
     * @throws ToolException only where the request is certainly not in Kafka
     * @throws NoReplyException where it may be
     */
    public Reply send(TypedCommand typed, String id, String key, Duration timeout) throws InterruptedException {
        Request request = new Request(id, typed.command().name(), typed.requestParams(), null, false);
        try {
            Consumer<byte[], byte[]> reader = kafka.toolConsumer();
            try {
                Partitions.of(reader, route.requests());
                List<TopicPartition> replies = Partitions.of(reader, route.replies());
                reader.assign(replies);
                reader.endOffsets(replies).forEach(reader::seek);
                request.setDeadline(Instant.now().plus(timeout));
                byte[] keyBytes = key.getBytes(UTF_8);
                return await(reader, keyBytes, produce(keyBytes, request), timeout);
            } finally {
                reader.close(CloseOptions.timeout(Duration.ZERO));
            }
        } catch (KafkaException e) {
            throw new ToolException(KafkaErrors.explain(e, config.kafka()), e);
        }
    }

    private Source produce(byte[] key, Request request) throws InterruptedException {
        try (Producer<byte[], byte[]> writer = kafka.toolProducer()) {
            RecordMetadata written = writer.send(
                            new ProducerRecord<>(route.requests(), key, Wire.REQUEST.json(request)))
                    .get();
            return new Source(written.topic(), written.partition(), written.offset());
        } catch (ExecutionException e) {
            throw e.getCause() instanceof AuthorizationException
                    ? new ToolException(KafkaErrors.explain(e, config.kafka()), e)
                    : new NoReplyException(KafkaErrors.explain(e, config.kafka()));
        }
    }

    private Reply await(Consumer<byte[], byte[]> reader, byte[] key, Source request, Duration timeout) {
        long start = System.nanoTime();
        try (RecordFormats formats = RecordFormats.failingFast(config.registry())) {
            while (System.nanoTime() - start < timeout.toNanos()) {
                for (ConsumerRecord<byte[], byte[]> record : reader.poll(POLL)) {
                    if (Arrays.equals(record.key(), key)) {
                        Reply reply = formats.readNow(Wire.REPLY, record);
                        if (reply.getSource().equals(request)) {
                            return reply;
                        }
                    }
                }
            }
        } catch (KafkaException e) {
            throw new NoReplyException(KafkaErrors.explain(e, config.kafka()));
        } catch (BadRecordException | RegistryUnavailableException e) {
            throw new NoReplyException("A reply could not be read. " + e.getMessage());
        }
        throw new NoReplyException("No reply within " + timeout.toSeconds() + " s. Is a bridge running and ready?");
    }
}
