package io.smoibridge.service.ledger;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.time.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import reactor.core.publisher.Mono;

/** A ledger topic whose partitions all hold the same pages, with the settings of the bridge that wrote them. */
public final class InMemoryLedger implements LedgerSource {

    public static final Uuid ID = Uuid.ONE_UUID;
    public static final String SETTINGS = """
            kafka.bootstrap.servers: kafka.invalid:9092
            smp: {endpoints: ["smp.invalid:1"], user: u, password: p}
            routes: [{requests: smoi.requests, replies: smoi.replies}]
            """;
    public static final Configuration CONFIG = Configuration.parse(SETTINGS, "test", Map.of());
    public static final LedgerRules RULES = CONFIG.ledger().rules();
    public static final Progress PROGRESS = new Progress(ID, 0, AnsweredOffsets.below(0));

    private long deposedAt = Long.MAX_VALUE;

    private static final ClaimMetadata STAMP = new ClaimMetadata(1, 0, new Digest(2, 3), 4, 5);

    /** A marker has no record. */
    private record Slot(ConsumerRecord<byte[], byte[]> record, boolean committed) {}

    private final List<Slot> slots = new ArrayList<>();
    private final Time time;
    private int start;
    private OffsetAndMetadata commit = new OffsetAndMetadata(0);
    private Page.Predecessor previous = Page.Predecessor.NONE;
    private Mono<?> openTransaction = Mono.empty();
    private Mono<?> readDelay = Mono.empty();

    public InMemoryLedger(Time time) {
        this.time = time;
    }

    /** As the first owner of a partition finds it, in format 1. */
    public static PartitionLedger empty() {
        PartitionCache cache = new InMemoryCaches().open(ID, 0);
        return new PartitionLedger(
                new TopicPartition("ledger", 0), ID, cache, RULES, 0, Page.UNNUMBERED, Page.Predecessor.NONE, 0, 0);
    }

    public static Entry.Claim claim(String id) {
        return new Entry.Claim(id, STAMP, "key", "CMD", "CMD:");
    }

    public static Entry.Outcome outcome(String id) {
        return new Entry.Outcome(id, STAMP, new byte[] {1});
    }

    /** A page as a broker has stored it at that time. */
    static ConsumerRecord<byte[], byte[]> stored(long offset, long time, Page page, PageHeader header) {
        byte[] value = PageFormat.write(page).get(0);
        Headers headers = header == null
                ? new RecordHeaders()
                : header.record(new TopicPartition("ledger", 0), value).headers();
        return new ConsumerRecord<>(
                "ledger", 0, offset, time, TimestampType.LOG_APPEND_TIME, 0, 0, null, value, headers, Optional.empty());
    }

    public static ConsumerRecord<byte[], byte[]> firstPageOf(Uuid ledgerId) {
        Page page = new Page(RULES.group(), 1, Page.Predecessor.NONE, List.of(), PROGRESS);
        return stored(0, 0, page, new PageHeader(ledgerId, 0, PageHeader.Kind.SERVING, 0));
    }

    public static ConsumerRecord<byte[], byte[]> ownersMark() {
        return stored(0, 0, new Page(RULES.group(), List.of(), null), null);
    }

    /** The first page, with no entries. */
    public void append(Progress progress) {
        append(ID, PageHeader.Kind.SERVING, 1, progress);
    }

    public void append(long number, Entry... entries) {
        append(ID, PageHeader.Kind.SERVING, number, PROGRESS, entries);
    }

    void append(Uuid ledgerId, PageHeader.Kind kind, long number, Progress progress, Entry... entries) {
        long now = time.millis();
        Page page = new Page(RULES.group(), number, previous, List.of(entries), progress);
        slots.add(new Slot(stored(end(), now, page, new PageHeader(ledgerId, now, kind, start)), true));
        previous = new Page.Predecessor(now, RULES.window().length().toMillis());
    }

    /** As a transaction of the bridge leaves it. Returns the page's offset. */
    public long append(ProducerRecord<byte[], byte[]> page) {
        slots.add(new Slot(
                new ConsumerRecord<>(
                        "ledger",
                        0,
                        end(),
                        time.millis(),
                        TimestampType.LOG_APPEND_TIME,
                        0,
                        0,
                        null,
                        page.value(),
                        page.headers(),
                        Optional.empty()),
                true));
        return end() - 1;
    }

    /** The committed entries, each as its kind and its id. */
    public List<String> entries() {
        return slots.stream()
                .filter(Slot::committed)
                .flatMap(slot -> PageFormat.entries(slot.record().value()).stream())
                .map(entry -> entry.getClass().getSimpleName() + " " + entry.requestId())
                .toList();
    }

    public void abortLastPage() {
        slots.add(new Slot(slots.remove(slots.size() - 1).record(), false));
        slots.add(new Slot(null, false));
    }

    /** The group's offset names that page, as written just now. */
    void commit(long page) {
        commit = new OffsetAndMetadata(
                0,
                new CommitMetadata(
                                ID.toString(),
                                page,
                                time.millis(),
                                null,
                                RULES.window().length().toMillis(),
                                0)
                        .text());
    }

    public long end() {
        return slots.size();
    }

    /** Every read waits for this first. */
    public void delayReads(Mono<?> delay) {
        readDelay = delay;
    }

    void deleteBefore(int offset) {
        start = offset;
    }

    void goBackTo(int end) {
        slots.subList(end, slots.size()).clear();
    }

    /** The group's offset is stable only once this has completed. */
    void keepOffsetUnstable(Mono<?> transaction) {
        openTransaction = transaction;
    }

    @Override
    public Mono<OffsetAndMetadata> stableOffset(TopicPartition requests) {
        return openTransaction.thenReturn(commit);
    }

    @Override
    public Mono<Long> startOffset(TopicPartition partition) {
        return Mono.fromSupplier(() -> (long) start);
    }

    @Override
    public Mono<Long> endOffset(TopicPartition ledger) {
        return Mono.fromSupplier(() -> Math.min(end(), deposedAt));
    }

    /** From now on the end is a deposed leader's, and does not move. */
    public void deposeLeader() {
        deposedAt = end();
    }

    @Override
    public Mono<Void> read(
            TopicPartition ledger,
            long from,
            long end,
            BooleanSupplier wanted,
            Consumer<ConsumerRecord<byte[], byte[]>> each) {
        return readDelay.then(Mono.fromRunnable(() ->
                between(from, end).filter(Slot::committed).map(Slot::record).forEach(each)));
    }

    @Override
    public Mono<List<ConsumerRecord<byte[], byte[]>>> readUncommitted(TopicPartition ledger, long from, long end) {
        return Mono.fromSupplier(() ->
                between(from, end).map(Slot::record).filter(Objects::nonNull).toList());
    }

    private Stream<Slot> between(long from, long end) {
        return slots.stream().limit(end).skip(Math.max(from, start));
    }

    @Override
    public Mono<Long> mark(TopicPartition ledger, String group) {
        return Mono.fromSupplier(this::end);
    }
}
