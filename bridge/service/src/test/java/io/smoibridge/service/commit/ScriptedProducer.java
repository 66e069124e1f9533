package io.smoibridge.service.commit;

import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.time.Time;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Commits at once, unless a test holds its commits back or has one fail. Ledger pages go to a ledger, and all else to a list. */
public final class ScriptedProducer implements TransactionalProducer {

    public final List<ProducerRecord<byte[], byte[]>> committed = new ArrayList<>();

    /** For the next commits. A failed one leaves its pages aborted. */
    public final Queue<RuntimeException> commitFailures = new ArrayDeque<>();

    public final Queue<RuntimeException> offsetFailures = new ArrayDeque<>();
    public final Queue<RuntimeException> initFailures = new ArrayDeque<>();
    public OffsetAndMetadata offset;
    public boolean stray;
    public int commits;
    public int aborts;
    public int inits;
    public int closes;

    private final List<ProducerRecord<byte[], byte[]>> open = new ArrayList<>();
    private final InMemoryLedger ledger;
    private final Time time;
    private Sinks.Empty<Void> gate = Sinks.empty();
    private OffsetAndMetadata sentOffset;
    private long lastPage;

    public ScriptedProducer(InMemoryLedger ledger, Time time) {
        this.ledger = ledger;
        this.time = time;
        release();
    }

    public void hold() {
        gate = Sinks.empty();
    }

    public void release() {
        gate.tryEmitEmpty();
    }

    @Override
    public Mono<Void> init() {
        return initFailures.isEmpty() ? Mono.fromRunnable(() -> inits++) : Mono.error(initFailures.remove());
    }

    @Override
    public void begin() {
        open.clear();
    }

    @Override
    public Supplier<RecordMetadata> send(ProducerRecord<byte[], byte[]> record) {
        open.add(record);
        return () -> new RecordMetadata(new TopicPartition(record.topic(), 0), lastPage, 0, time.millis(), 0, 0);
    }

    @Override
    public Mono<Void> sendOffsets(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
        sentOffset = offsets.values().iterator().next();
        return offsetFailures.isEmpty() ? Mono.empty() : Mono.error(offsetFailures.remove());
    }

    @Override
    public Mono<Void> commit() {
        return Mono.defer(gate::asMono).then(Mono.fromRunnable(this::end));
    }

    private void end() {
        RuntimeException failure = commitFailures.poll();
        if (failure instanceof TimeoutException) {
            throw failure;
        }
        for (ProducerRecord<byte[], byte[]> record : open) {
            if (record.topic().endsWith(".ledger")) {
                lastPage = ledger.append(record);
                if (failure != null) {
                    ledger.abortLastPage();
                }
            } else if (failure == null) {
                committed.add(record);
            }
        }
        if (failure != null) {
            throw failure;
        }
        offset = sentOffset;
        commits++;
    }

    @Override
    public Mono<Void> abort() {
        return Mono.fromRunnable(() -> aborts++);
    }

    @Override
    public boolean mayHaveStrayRequest() {
        return stray;
    }

    @Override
    public void close() {
        closes++;
    }
}
