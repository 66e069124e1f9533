package io.smoibridge.tests.simulation;

import io.smoibridge.service.ledger.LedgerSource;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;

/** A process's calls to Kafka during a takeover. */
record SimulatedLedgerSource(SimulatedKafka kafka, SimulatedProcess process) implements LedgerSource {

    private static final int PAGES_IN_A_POLL = 16;

    @Override
    public Mono<OffsetAndMetadata> stableOffset(TopicPartition requests) {
        return process.call(kafka::latency, () -> kafka.stableOffset(requests));
    }

    @Override
    public Mono<Long> startOffset(TopicPartition partition) {
        return process.call(kafka::latency, () -> Mono.just(kafka.log(partition).start()));
    }

    @Override
    public Mono<Long> endOffset(TopicPartition ledger) {
        return process.call(kafka::latency, () -> Mono.just(kafka.endOffset(ledger)));
    }

    @Override
    public Mono<Void> read(
            TopicPartition ledger,
            long from,
            long end,
            BooleanSupplier wanted,
            Consumer<ConsumerRecord<byte[], byte[]>> pages) {
        if (from >= end) {
            return Mono.empty();
        }
        if (!wanted.getAsBoolean()) {
            return Mono.error(new CancellationException());
        }
        SimulatedLog log = kafka.log(ledger);
        // A real poll may go past the end, but nothing may rest on that.
        Mono<SimulatedLog.Fetch> poll =
                Mono.create(sink -> log.whenPast(from, () -> sink.success(log.fetch(from, end, PAGES_IN_A_POLL))));
        return process.at(SimulatedProcess.Moment.READING_LEDGER)
                .then(process.call(kafka::latency, () -> poll))
                .flatMap(fetch -> {
                    fetch.records().forEach(pages);
                    return read(ledger, fetch.nextOffset(), end, wanted, pages);
                });
    }

    @Override
    public Mono<List<ConsumerRecord<byte[], byte[]>>> readUncommitted(TopicPartition ledger, long from, long end) {
        return process.call(kafka::latency, () -> Mono.just(kafka.log(ledger).uncommitted(from, end)));
    }

    @Override
    public Mono<Long> mark(TopicPartition ledger, String group) {
        return process.call(kafka::latency, () -> Mono.just(kafka.log(ledger).highWatermark()));
    }
}
