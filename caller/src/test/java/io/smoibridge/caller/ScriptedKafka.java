package io.smoibridge.caller;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.serde.ReplyDeserializer;
import io.smoibridge.schemas.wire.Wire;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.common.metrics.stats.CumulativeSum;
import org.apache.kafka.common.serialization.Deserializer;

/** Kafka and the bridge, played by a test, in orders that a real broker seldom gives. A poll yields one record. */
final class ScriptedKafka implements Clients {
    private static final String REPLIES = "smoi.replies";
    private static final String DOUBTS = "smoi.doubts";

    private final BlockingQueue<Sent> sent = new LinkedBlockingQueue<>();
    private final Map<String, List<ConsumerRecord<byte[], byte[]>>> logs = new ConcurrentHashMap<>();
    private final BlockingQueue<Exception> beforeQueueing = new LinkedBlockingQueue<>();
    private final BlockingQueue<Error> pollErrors = new LinkedBlockingQueue<>();
    private volatile int producers;
    private volatile int brokenProducers;
    private final Metrics metrics = new Metrics();
    private final Sensor retries = metrics.sensor("retries");

    ScriptedKafka() {
        retries.add(metrics.metricName("record-retry-total", "producer-metrics"), new CumulativeSum());
    }

    /** One record that the caller gave to the producer. */
    final class Sent {
        final ProducerRecord<byte[], byte[]> record;
        private final Callback callback;

        Sent(ProducerRecord<byte[], byte[]> record, Callback callback) {
            this.record = record;
            this.callback = callback;
        }

        String key() {
            return new String(record.key(), UTF_8);
        }

        Sent confirm() {
            callback.onCompletion(new RecordMetadata(new TopicPartition(record.topic(), 0), 7, 0, 0, 0, 0), null);
            return this;
        }

        Sent fail(Exception failure) {
            callback.onCompletion(null, failure);
            return this;
        }

        void reply(Status status) {
            reply(status, null);
        }

        void reply(Status status, String code) {
            reply(Wire.REPLY.json(Reply.newBuilder()
                    .setRequestId(Wire.REQUEST.read(record.value()).getRequestId())
                    .setStatus(status)
                    .setError(code == null ? null : new ReplyError(code, "Because."))
                    .setSource(new Source(record.topic(), 0, 7L))
                    .build()));
        }

        void reply(byte[] value) {
            append(REPLIES, record.key(), value, record.headers().toArray());
        }
    }

    SmoiCaller connect(CallerBuilder builder) {
        return new SmoiCaller(builder.settings(), this);
    }

    Sent next() throws InterruptedException {
        Sent next = sent.poll(30, SECONDS);
        assertThat(next).as("a record for the producer").isNotNull();
        return next;
    }

    boolean nothingWasSent() {
        return sent.isEmpty();
    }

    void failNextBeforeQueueing(Exception failure) {
        beforeQueueing.add(failure);
    }

    void breakProducer() {
        brokenProducers = producers;
    }

    void failNextPollOfDoubts(Error error) {
        pollErrors.add(error);
    }

    void producerRetries() {
        retries.record();
    }

    void publish(Doubt doubt) {
        Source source = doubt.getSource();
        append(
                DOUBTS,
                DoubtKeys.of(source.getTopic(), source.getPartition(), doubt.getRequestId()),
                Wire.DOUBT.json(doubt));
    }

    void append(String topic, byte[] key, byte[] value, Header... headers) {
        var record = new ConsumerRecord<>(topic, 0, log(topic).size(), key, value);
        List.of(headers).forEach(record.headers()::add);
        log(topic).add(record);
    }

    private List<ConsumerRecord<byte[], byte[]>> log(String topic) {
        return logs.computeIfAbsent(topic, name -> new CopyOnWriteArrayList<>());
    }

    @Override
    public Producer<byte[], byte[]> producer() {
        int number = producers + 1;
        producers = number;
        MockProducer<byte[], byte[]> producer = new MockProducer<>() {
            @Override
            public synchronized Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
                if (number <= brokenProducers) {
                    throw new KafkaException("It is in an error state");
                }
                Exception failure = beforeQueueing.poll();
                if (failure == null) {
                    sent.add(new Sent(record, callback));
                } else {
                    callback.onCompletion(null, failure);
                }
                return new CompletableFuture<>();
            }
        };
        metrics.metrics().forEach(producer::setMockMetrics);
        return producer;
    }

    @Override
    public Consumer<byte[], byte[]> consumer() {
        MockConsumer<byte[], byte[]> consumer = new MockConsumer<>("earliest") {
            @Override
            public synchronized Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
                TopicPartition only = partitions.iterator().next();
                return Map.of(only, (long) log(only.topic()).size());
            }

            @Override
            public synchronized ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
                TopicPartition only = assignment().iterator().next();
                if (only.topic().equals(DOUBTS) && !pollErrors.isEmpty()) {
                    throw pollErrors.remove();
                }
                int position = (int) position(only);
                if (position < log(only.topic()).size()) {
                    addRecord(log(only.topic()).get(position));
                } else {
                    LockSupport.parkNanos(1_000_000);
                }
                return super.poll(timeout);
            }
        };
        for (String topic : List.of("smoi.requests", REPLIES, DOUBTS)) {
            consumer.updatePartitions(topic, List.of(new PartitionInfo(topic, 0, null, null, null)));
            consumer.updateBeginningOffsets(Map.of(new TopicPartition(topic, 0), 0L));
        }
        return consumer;
    }

    @Override
    public Deserializer<Reply> replies() {
        return new ReplyDeserializer();
    }

    @Override
    public <T> Deserializer<T> configured(Deserializer<T> deserializer) {
        return deserializer;
    }
}
