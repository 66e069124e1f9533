package io.smoibridge.service.doubts;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.journal.JournalRecords;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.RecordFormats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Writes a verdict to the doubts topic without overruling another. Kafka has no conditional write, so it reads to the end
 * before it writes and again afterwards, and puts a verdict that slipped in between back on top. Owned by the follower's
 * thread.
 */
final class VerdictWriter implements DoubtSettler.Verdicts, AutoCloseable {

    /** The follower's reading of the topic. */
    interface Tail {
        /** Returns once all before that offset has been read, and shows each record that it reads meanwhile. */
        void readTo(TopicPartition partition, long offset, Consumer<ConsumerRecord<byte[], byte[]>> each);
    }

    private final ClusterConfig config;
    private final RecordFormats formats;
    private final Tail tail;
    private final Supplier<Catalogue> catalogue;
    private final KafkaClients kafka;

    // Made at the first verdict, which most instances never reach.
    private @Nullable Admin admin;
    private @Nullable Producer<byte[], byte[]> producer;

    VerdictWriter(ClusterConfig config, RecordFormats formats, Supplier<Catalogue> catalogue, Tail tail) {
        this.catalogue = catalogue;
        this.config = config;
        this.formats = formats;
        this.tail = tail;
        this.kafka = new KafkaClients(config.kafka());
    }

    @Override
    public boolean record(InquirySchedule.Place place, Doubt settled, BooleanSupplier stillOpen) {
        String topic = config.topics().doubts();
        TopicPartition partition = new TopicPartition(topic, place.partition());
        byte[] value =
                formats.encodingNow(config.eventsFormat(), topic, Wire.DOUBT).write(Wire.DOUBT, settled);
        tail.readTo(partition, endOf(partition), record -> {});
        if (!stillOpen.getAsBoolean()) {
            return false;
        }
        // First, so that a crash in between leaves the doubt open, to be settled again.
        journal(settled, Basis.SMP_LOG);
        long own = send(new ProducerRecord<>(topic, place.partition(), place.key(), value));
        List<ConsumerRecord<byte[], byte[]>> others = new ArrayList<>();
        tail.readTo(partition, Math.max(own + 1, endOf(partition)), record -> {
            if (record.partition() == place.partition()
                    && record.offset() != own
                    && Arrays.equals(record.key(), place.key())) {
                others.add(record);
            }
        });
        if (others.isEmpty()) {
            return true;
        }
        ConsumerRecord<byte[], byte[]> latest = others.get(others.size() - 1);
        if (latest.offset() < own) {
            send(new ProducerRecord<>(topic, place.partition(), place.key(), latest.value(), latest.headers()));
        }
        if (latest.value() != null) {
            Doubt theirs = formats.readNow(Wire.DOUBT, latest);
            journal(theirs, DoubtRecords.basisOf(theirs));
        }
        return false;
    }

    private void journal(Doubt settled, Basis basis) {
        JournalRecords journal = JournalRecords.of(config, formats, KafkaClients.MAX_RECORD_BYTES, catalogue);
        if (journal != null && settled.getState() != DoubtState.OPEN) {
            send(journal.verdict(settled, basis));
        }
    }

    /** With the records of open transactions, one of which may hold a late ACK's verdict. */
    private long endOf(TopicPartition partition) {
        if (admin == null) {
            admin = kafka.toolAdmin();
        }
        return await(admin.listOffsets(Map.of(partition, OffsetSpec.latest())).partitionResult(partition))
                .offset();
    }

    private long send(ProducerRecord<byte[], byte[]> record) {
        if (producer == null) {
            producer = kafka.toolProducer();
        }
        return await(producer.send(record)).offset();
    }

    private static <T> T await(Future<T> result) {
        try {
            return requireNonNull(result.get());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
        }
    }

    @Override
    public void close() {
        // A stop's interrupt has done its work, and would only make these fail.
        Thread.interrupted();
        if (admin != null) {
            admin.close(Duration.ZERO);
        }
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
    }
}
