package io.smoibridge.service.tools.doubts;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.doubts.Sources;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.Partitions;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.tools.scan.TopicScan;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The doubts topic as a table, in which the newest record under a key is the doubt's present state. */
public final class DoubtsTopic implements AutoCloseable {
    /** A doubt and where it stands, which is where its verdict must go for compaction to replace it. */
    public record Entry(Doubt doubt, int partition, ByteBuffer key) {
        /** The request's {@code topic/partition@offset}. */
        String source() {
            return Sources.place(doubt.getSource());
        }

        /** Takes {@code topic/partition} too, which can fit several doubts with one id. */
        boolean isFrom(String source) {
            return Sources.names(source, doubt.getSource());
        }

        /**
         * For doubts with one id. A forwarded write can have a doubt under each form of record key, if a release that
         * knows only one form took it over. No source tells those apart, and one verdict is true of both.
         */
        static boolean areOneWrite(List<Entry> entries) {
            return entries.stream()
                            .map(entry -> Arrays.asList(entry.source(), entry.doubt.getKey()))
                            .distinct()
                            .count()
                    == 1;
        }

        public Entry settled(DoubtState state, String by, @Nullable String note) {
            Doubt settled = Doubt.newBuilder(doubt)
                    .setState(state)
                    .setResolvedAt(Instant.now())
                    .setResolvedBy(by)
                    .setNote(note)
                    .build();
            return new Entry(settled, partition, key);
        }
    }

    private static final int MAX_DOUBTS = 200_000;
    private static final int MAX_UNACKNOWLEDGED = 500;

    private final ClusterConfig config;
    private final RecordFormats formats;
    private final Terminal terminal;
    private int unreadable;

    public DoubtsTopic(ClusterConfig config, Terminal terminal) {
        this.config = config;
        this.formats = RecordFormats.failingFast(config.registry());
        this.terminal = terminal;
    }

    /** Those whose present state is wanted, oldest first. */
    public List<Entry> find(Predicate<Doubt> wanted) {
        return TopicScan.withReader(config, reader -> {
            Map<ByteBuffer, Entry> found = new HashMap<>();
            List<TopicPartition> partitions =
                    Partitions.of(reader, config.topics().doubts());
            reader.assign(partitions);
            TopicScan.readTo(reader, reader.endOffsets(partitions), record -> apply(record, wanted, found));
            return found.values().stream()
                    .sorted(Comparator.comparing((Entry entry) -> entry.doubt().getSentAt())
                            .thenComparing(Entry::key))
                    .toList();
        });
    }

    /**
     * Not in a transaction, which would need rights that the tool is not given. The journal comes first, so that a failure in between leaves the
     * doubts to be settled again.
     */
    public void replace(List<Entry> entries, Basis basis, Catalogue catalogue) throws InterruptedException {
        if (entries.isEmpty()) {
            return;
        }
        String topic = config.topics().doubts();
        var encoding = formats.encodingNow(config.eventsFormat(), topic, Wire.DOUBT);
        try (Producer<byte[], byte[]> writer = new KafkaClients(config.kafka()).toolProducer()) {
            send(
                    writer,
                    JournalVerdicts.of(
                            config,
                            catalogue,
                            formats,
                            entries.stream().map(Entry::doubt).toList(),
                            basis)
                            .stream());
            send(
                    writer,
                    entries.stream()
                            .map(entry -> new ProducerRecord<>(
                                    topic,
                                    entry.partition(),
                                    entry.key().array(),
                                    encoding.write(Wire.DOUBT, entry.doubt()))));
        } catch (KafkaException | ExecutionException e) {
            String partly =
                    entries.size() > 1 ? " Some verdicts may have been recorded. It is safe to run this again." : "";
            throw new ToolException(KafkaErrors.explain(e, config.kafka()) + partly, e);
        }
    }

    @Override
    public void close() {
        formats.close();
    }

    private static void send(Producer<byte[], byte[]> writer, Stream<ProducerRecord<byte[], byte[]>> records)
            throws InterruptedException, ExecutionException {
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        for (Iterator<ProducerRecord<byte[], byte[]>> each = records.iterator(); each.hasNext(); ) {
            Future<RecordMetadata> ack = writer.send(each.next());
            sent.add(ack);
            // A send that failed at once has waited out the patience, and so would each after it.
            if (ack.isDone() || sent.size() == MAX_UNACKNOWLEDGED) {
                await(sent);
            }
        }
        await(sent);
    }

    private static void await(List<Future<RecordMetadata>> sent) throws InterruptedException, ExecutionException {
        for (Future<RecordMetadata> ack : sent) {
            ack.get();
        }
        sent.clear();
    }

    private void apply(ConsumerRecord<byte[], byte[]> record, Predicate<Doubt> wanted, Map<ByteBuffer, Entry> found) {
        if (record.key() == null) {
            return;
        }
        ByteBuffer key = ByteBuffer.wrap(record.key());
        try {
            Doubt doubt = record.value() == null ? null : formats.readNow(Wire.DOUBT, record);
            if (doubt != null && wanted.test(doubt)) {
                found.put(key, new Entry(doubt, record.partition(), key));
            } else {
                found.remove(key);
            }
        } catch (BadRecordException e) {
            if (++unreadable <= 10) {
                terminal.remark("Skipped partition " + record.partition() + ", offset " + record.offset() + ": "
                        + e.getMessage());
            }
        }
        if (found.size() > MAX_DOUBTS) {
            throw new ToolException("There are over " + MAX_DOUBTS + " such doubts. Ask for fewer, or read "
                    + record.topic() + " with a Kafka client.");
        }
    }
}
