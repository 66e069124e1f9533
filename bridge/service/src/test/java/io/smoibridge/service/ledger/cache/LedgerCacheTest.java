package io.smoibridge.service.ledger.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.PageRef;
import io.smoibridge.service.ledger.PartitionCache;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerCacheTest {

    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final DedupWindow WINDOW = new DedupWindow(Duration.ofHours(24), Duration.ofHours(1));
    private static final Uuid LEDGER = new Uuid(1, 2);

    private final Random random = new Random(1);

    @TempDir
    Path stateDir;

    private LedgerCache cache;

    @BeforeEach
    void open() {
        cache = new LedgerCache(stateDir, WINDOW);
    }

    @AfterEach
    void close() {
        cache.close();
    }

    @Test
    void knowsEveryIdAcrossSegmentsAndARestartAndFewOthers() {
        List<String> ids = Stream.generate(this::randomId).limit(100_000).toList();
        for (int i = 0; i < ids.size(); i += 100) {
            partition()
                    .store(
                            ids.subList(i, i + 100).stream()
                                    .map(id -> outcome(id, 0, 1))
                                    .toList(),
                            at(i, 0));
        }
        close();
        open();

        PartitionCache partition = partition();
        assertThat(ids).allMatch(partition::mayContain);
        assertThat(IntStream.range(0, 1_000).mapToObj(i -> ids.get(100 * i + i % 100)))
                .allMatch(id -> partition.find(id).requestId().equals(id));
        assertThat(Stream.generate(this::randomId).limit(100_000).filter(partition::mayContain))
                .hasSizeBetween(1, 100)
                .allMatch(id -> partition.find(id) == null);
    }

    @Test
    void theOutcomeThatWasStoredLastIsFoundInTheSameBlockALaterOneAndALaterSegment() {
        int version = 0;
        for (int between : new int[] {0, 0, 100, 20_000}) {
            partition()
                    .store(
                            Stream.generate(() -> outcome(randomId(), 0, 0))
                                    .limit(between)
                                    .toList(),
                            at(0, 0));
            partition().store(List.of(outcome("id", 0, ++version)), at(0, 0));

            assertThat(partition().find("id").reply()).containsExactly(version);
        }
    }

    @Test
    void anOutcomeIsPrunedOnlyOnceNoRepeatCouldPassTheFloor() {
        partition().store(List.of(outcome("old", 100 * HOUR, 1)), at(0, 0));
        partition().store(List.of(outcome("new", 150 * HOUR, 1)), at(1, 125 * HOUR));
        assertThat(partition().find("old")).isNotNull();

        partition().store(List.of(), at(2, 125 * HOUR + 1));
        close();
        open();

        assertThat(partition().find("old")).isNull();
        assertThat(partition().find("new")).isNotNull();
        assertThat(partition().position().checkpoint()).isEqualTo(2);
    }

    /** The sizing of disk and memory rests on this. */
    @Test
    void underSteadyLoadAnIdStaysAQuarterLongerThanTheRetentionAndMemoryIsUsedAgain() {
        long lastSeen = 0;
        long bytesWhenFull = 0;
        for (long hour = 0; hour < 500; hour++) {
            partition().store(List.of(outcome("id" + hour, hour * HOUR, 1)), at(hour, (hour - 24) * HOUR));
            lastSeen = partition().mayContain("id0") ? hour : lastSeen;
            bytesWhenFull = hour == 100 ? cache.indexBytes() : bytesWhenFull;
        }

        assertThat(lastSeen).isEqualTo(WINDOW.retention().toHours() * 5 / 4);
        assertThat(cache.indexBytes()).isEqualTo(bytesWhenFull);
    }

    @Test
    void ledgersAndPartitionsAreKeptApartAndThoseThatAreGoneAreDeleted() {
        Uuid other = new Uuid(3, 4);
        partition().store(List.of(outcome("id", 0, 1)), at(7, 0));
        cache.open(other, 0).store(List.of(outcome("other", 0, 1)), at(9, 0));
        assertThat(cache.open(other, 0).find("id")).isNull();
        assertThat(cache.open(LEDGER, 1).find("id")).isNull();
        close();
        open();

        cache.keepOnly(Map.of("ledger", LEDGER));

        assertThat(partition().position().checkpoint()).isEqualTo(7);
        assertThat(cache.open(other, 0).position().checkpoint()).isZero();
    }

    @Test
    void aClosedCacheCallsNoIdNewThoughItsMemoryHasBeenWiped() {
        PartitionCache closed = partition();
        closed.store(List.of(outcome("id", 0, 1)), at(7, 0));

        cache.close(LEDGER, 0);
        cache.open(LEDGER, 1);

        assertThat(closed.mayContain("id")).isTrue();
        assertThatThrownBy(() -> closed.find("id")).isInstanceOf(IllegalStateException.class);
        assertThat(partition().find("id")).isNotNull();
    }

    @Test
    void theStateFolderKnowsThatALedgerHasBeenReplacedOnlyIfItHasPagesOfTheEarlierOne() {
        Uuid next = new Uuid(3, 4);
        assertThat(LedgerCache.knowsAnother(stateDir, "ledger", next)).isFalse();
        cache.keepOnly(Map.of("ledger", LEDGER));
        assertThat(LedgerCache.knowsAnother(stateDir, "ledger", next)).isFalse();

        partition().store(List.of(outcome("id", 0, 1)), at(1, 0));
        cache.close();

        assertThat(LedgerCache.knowsAnother(stateDir, "ledger", next)).isTrue();
        assertThat(LedgerCache.knowsAnother(stateDir, "ledger", LEDGER)).isFalse();
        assertThat(LedgerCache.knowsAnother(stateDir, "others", next)).isFalse();
    }

    @Test
    void aSegmentThatIsLoadedAtAStartIsNotPrunedEarly() {
        partition().store(List.of(outcome("id", 100 * HOUR, 1)), at(1, 0));
        partition().store(List.of(outcome("later", 120 * HOUR, 1)), at(2, 0));
        cache.close();

        partition().store(List.of(), at(3, 110 * HOUR));

        assertThat(partition().find("id")).isNotNull();
    }

    private PartitionCache partition() {
        return cache.open(LEDGER, 0);
    }

    private String randomId() {
        return new UUID(random.nextLong(), random.nextLong()).toString();
    }

    private static PartitionCache.Position at(long checkpoint, long floor) {
        return new PartitionCache.Position(checkpoint, new PageRef(checkpoint, 1, 2), floor);
    }

    private static Outcome outcome(String id, long claimedAt, int reply) {
        return new Outcome(id, new ClaimMetadata(1, claimedAt, new Digest(2, 3), 4, 5), new byte[] {(byte) reply});
    }
}
