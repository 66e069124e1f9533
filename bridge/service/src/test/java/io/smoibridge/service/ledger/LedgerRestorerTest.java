package io.smoibridge.service.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.ledger.cache.StateDisk;
import io.smoibridge.service.time.Time;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** Against one ledger partition in memory, whose first pages can be deleted. */
class LedgerRestorerTest implements LedgerSource, Turn {

    private static final TopicPartition REQUESTS = new TopicPartition("smoi.requests", 0);
    private static final Uuid ID = Uuid.ONE_UUID;
    private static final BridgeConfig CONFIG = BridgeConfig.parse("""
            kafka.bootstrap.servers: kafka.invalid:9092
            smp: {endpoints: ["smp.invalid:1"], user: u, password: p}
            routes: [{requests: smoi.requests, replies: smoi.replies}]
            """, "test", Map.of());

    private final List<byte[]> pages = new ArrayList<>();
    private int start;

    @TempDir
    Path stateDir;

    @AutoClose
    private LedgerCache cache;

    private LedgerRestorer restorer;

    @BeforeEach
    void open() {
        cache = new LedgerCache(stateDir, DedupWindow.of(CONFIG));
        restorer = new LedgerRestorer(this, cache, new RestoreProgress(Time.SYSTEM), CONFIG, Time.SYSTEM);
    }

    @Test
    void aStandbyThatFoundTheLedgerEmptiedDoesNotTakeTheNextPageForItsBeginning() {
        append(1, outcome("lost"));
        start = 1;
        follow();
        append(2);

        assertThatThrownBy(this::follow).isInstanceOf(IncompleteLedgerException.class);
        assertThatThrownBy(this::restore).hasMessageContaining("lacks page 1");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aPrunedLedgerThatChangesItsFormatIsWholeOnlyIfItsNumbersBeginAtOne(int firstNumber) {
        append(Page.UNNUMBERED);
        append(Page.UNNUMBERED, outcome("kept"));
        start = 1;
        append(firstNumber);

        if (firstNumber == 1) {
            assertThat(restore().ledger().cache().find("kept")).isNotNull();
        } else {
            assertThatThrownBy(this::restore).hasMessageContaining("lacks page 1");
        }
    }

    @Test
    void aTakeoverThatKeepsFailingDoesNotGrowTheCache() {
        append(1, new Entry.Claim("open", stamp(), "key", "CMD", "CMD:"));
        append(2, IntStream.range(0, 200).mapToObj(i -> outcome("id" + i)).toArray(Entry[]::new));
        append(4);
        assertThatThrownBy(this::restore).hasMessageContaining("lacks page 3");
        long bytes = new StateDisk(stateDir).cacheBytes();

        assertThatThrownBy(this::restore).hasMessageContaining("lacks page 3");

        assertThat(new StateDisk(stateDir).cacheBytes()).isPositive().isEqualTo(bytes);
    }

    private void follow() {
        restorer.follow(REQUESTS, ID, pages.size(), this).block();
    }

    private RestoredLedger restore() {
        return restorer.restore(REQUESTS, ID, ID, this).block();
    }

    /** Each page says that the one before was written just now. */
    private void append(long number, Entry... entries) {
        Page.Predecessor previous = new Page.Predecessor(
                System.currentTimeMillis(), CONFIG.dedupWindow().toMillis());
        Progress progress = new Progress(ID, 0, AnsweredOffsets.below(0));
        pages.addAll(
                PageFormat.write(new Page(CONFIG.kafka().groupId(), number, previous, List.of(entries), progress)));
    }

    private static Entry outcome(String id) {
        return new Entry.Outcome(id, stamp(), new byte[] {1});
    }

    private static Stamp stamp() {
        return new Stamp(1, 0, new Digest(2, 3), 4, 5);
    }

    @Override
    public Mono<OffsetAndMetadata> stableOffset(TopicPartition requests) {
        return Mono.just(new OffsetAndMetadata(0));
    }

    @Override
    public Mono<Long> startOffset(TopicPartition partition) {
        return Mono.just((long) start);
    }

    @Override
    public Mono<Long> endOffset(TopicPartition ledger) {
        return Mono.just((long) pages.size());
    }

    @Override
    public Mono<Void> read(
            TopicPartition ledger,
            long from,
            long end,
            BooleanSupplier wanted,
            Consumer<ConsumerRecord<byte[], byte[]>> each) {
        return Mono.fromRunnable(() -> {
            for (int offset = (int) Math.max(from, start); offset < end; offset++) {
                each.accept(new ConsumerRecord<>(ledger.topic(), 0, offset, null, pages.get(offset)));
            }
        });
    }

    @Override
    public boolean isWanted() {
        return true;
    }

    @Override
    public boolean isOver() {
        return false;
    }
}
