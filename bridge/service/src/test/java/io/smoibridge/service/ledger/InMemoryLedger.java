package io.smoibridge.service.ledger;

import io.smoibridge.service.config.BridgeConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import reactor.core.publisher.Mono;

/** A ledger topic whose partitions all hold the same pages, with the settings of the bridge that wrote them. */
public final class InMemoryLedger implements LedgerSource {

    public static final Uuid ID = Uuid.ONE_UUID;
    public static final String SETTINGS = """
            kafka.bootstrap.servers: kafka.invalid:9092
            smp: {endpoints: ["smp.invalid:1"], user: u, password: p}
            routes: [{requests: smoi.requests, replies: smoi.replies}]
            """;
    public static final BridgeConfig CONFIG = BridgeConfig.parse(SETTINGS, "test", Map.of());
    public static final Progress PROGRESS = new Progress(ID, 0, AnsweredOffsets.below(0));

    private static final Stamp STAMP = new Stamp(1, 0, new Digest(2, 3), 4, 5);

    private final List<byte[]> pages = new ArrayList<>();
    private int start;
    private Mono<?> openTransaction = Mono.empty();
    private Mono<?> readDelay = Mono.empty();

    public static Entry.Claim claim(String id) {
        return new Entry.Claim(id, STAMP, "key", "CMD", "CMD:");
    }

    public static Entry.Outcome outcome(String id) {
        return new Entry.Outcome(id, STAMP, new byte[] {1});
    }

    /** Each page says that the one before was written just now. */
    public void append(long number, Entry... entries) {
        Page.Predecessor previous = new Page.Predecessor(
                System.currentTimeMillis(), CONFIG.dedupWindow().toMillis());
        pages.addAll(
                PageFormat.write(new Page(CONFIG.kafka().groupId(), number, previous, List.of(entries), PROGRESS)));
    }

    public long end() {
        return pages.size();
    }

    /** Every read waits for this first. */
    public void delayReads(Mono<?> delay) {
        readDelay = delay;
    }

    void deleteBefore(int offset) {
        start = offset;
    }

    /** The group's offset is stable only once this has completed. */
    void keepOffsetUnstable(Mono<?> transaction) {
        openTransaction = transaction;
    }

    @Override
    public Mono<OffsetAndMetadata> stableOffset(TopicPartition requests) {
        return openTransaction.thenReturn(new OffsetAndMetadata(0));
    }

    @Override
    public Mono<Long> startOffset(TopicPartition partition) {
        return Mono.fromSupplier(() -> (long) start);
    }

    @Override
    public Mono<Long> endOffset(TopicPartition ledger) {
        return Mono.fromSupplier(this::end);
    }

    @Override
    public Mono<Void> read(
            TopicPartition ledger,
            long from,
            long end,
            BooleanSupplier wanted,
            Consumer<ConsumerRecord<byte[], byte[]>> each) {
        return readDelay.then(Mono.fromRunnable(() -> {
            for (int offset = (int) Math.max(from, start); offset < end; offset++) {
                each.accept(new ConsumerRecord<>(ledger.topic(), ledger.partition(), offset, null, pages.get(offset)));
            }
        }));
    }
}
