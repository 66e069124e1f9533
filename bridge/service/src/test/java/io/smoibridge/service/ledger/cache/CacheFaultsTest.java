package io.smoibridge.service.ledger.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.PageRef;
import io.smoibridge.service.ledger.PartitionCache;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each page here holds one outcome, whose id is its offset. So a checkpoint says which ids the cache must know. */
class CacheFaultsTest {

    enum Harm {
        ZEROED,
        ONE_BIT_FLIPPED,
        CUT_OFF
    }

    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final DedupWindow WINDOW = new DedupWindow(Duration.ofHours(24), Duration.ofHours(1));
    private static final Uuid LEDGER = Uuid.randomUuid();
    private static final int IDS = 300;
    private static final int LARGE = 100_000;

    private final Random random = new Random(1);
    private final List<CacheException> faults = new ArrayList<>();

    @TempDir
    Path stateDir;

    @TempDir
    Path elsewhere;

    @ParameterizedTest
    @EnumSource
    void harmToAnyFileNeverMakesAnIdLookNew(Harm harm) throws IOException {
        Path whole = fillThreeSegments();
        Set<String> seen = new TreeSet<>();
        for (File file : whole.toFile().listFiles()) {
            for (long at = 0; at < file.length(); at += 1 + random.nextLong(file.length() / 4)) {
                copyFrom(whole);
                inflict(harm, partitionFolder().resolve(file.getName()), at);

                seen.add(openAndCheck(file.getName() + " at " + at));
            }
        }
        assertThat(seen).contains("an earlier state", "empty").doesNotContain("whole");
    }

    @Test
    void damageThatOnlyALookUpMeetsEmptiesThatPartitionsCacheAlone() throws IOException {
        copyFrom(fillThreeSegments());

        try (LedgerCache cache = open()) {
            PartitionCache damaged = cache.open(LEDGER, 0);
            cache.open(LEDGER, 1).store(List.of(outcome(0, 10)), at(1, 0));
            inflict(Harm.ZEROED, partitionFolder().resolve("000000000.outcomes"), 100);

            assertThatThrownBy(() -> damaged.find("id0"))
                    .isInstanceOfSatisfying(CacheException.class, fault -> assertThat(fault.damaged())
                            .isTrue());
            assertThat(cache.open(LEDGER, 0).position()).isEqualTo(PartitionCache.Position.EMPTY);
            assertThat(cache.open(LEDGER, 1).find("id0")).isNotNull();
        }
        assertThat(faults).isEmpty();
    }

    @Test
    void theOutcomesThatAPowerCutHasZeroedAreMissedAtTheStart() throws IOException {
        copyFrom(fillThreeSegments());
        Path last = partitionFolder().resolve("000000002.outcomes");
        inflict(Harm.ZEROED, last, Files.size(last) - 100);

        assertThat(openAndCheck("after a power cut")).isEqualTo("an earlier state");
    }

    @Test
    void aFileThatIsMissingNeverMakesAnIdLookNew() throws IOException {
        Path whole = fillThreeSegments();
        for (File file : whole.toFile().listFiles()) {
            copyFrom(whole);
            Files.delete(partitionFolder().resolve(file.getName()));

            assertThat(openAndCheck("without " + file.getName())).isIn("an earlier state", "empty");
        }
    }

    @Test
    void aSegmentFromAnotherHistoryIsNotTakenForTheNextOne() throws IOException {
        Path whole = fillThreeSegments();
        fill(0, 10);
        for (String name : List.of("000000001.ids", "000000001.outcomes")) {
            Files.copy(whole.resolve(name), partitionFolder().resolve(name));
        }

        assertThat(openAndCheck("with a stray segment")).isEqualTo("an earlier state");
    }

    @Test
    void anotherPartitionsFilesAreNotTrusted() throws IOException {
        Files.move(fillThreeSegments(), partitionFolder().resolveSibling(LEDGER + "-1"));

        try (LedgerCache cache = open()) {
            assertThat(cache.open(LEDGER, 1).position().checkpoint()).isZero();
        }
    }

    @Test
    void afterDamageItGoesOnFromItsCheckpoint() throws IOException {
        copyFrom(fillThreeSegments());
        inflict(Harm.ZEROED, partitionFolder().resolve("000000001.ids"), 500);

        fill(-1, IDS);

        assertThat(openAndCheck("mended")).isEqualTo("whole");
    }

    @Test
    void aCrashInTheMiddleOfAPageLeavesNoCheckpointPastIt() {
        // Never closed, as after kill -9.
        PartitionCache crashed = open().open(LEDGER, 0);
        crashed.store(IntStream.range(0, 100).mapToObj(id -> outcome(id, 10)).toList(), at(100, 0));

        assertThat(openAndCheck("after a crash")).isEqualTo("empty");
    }

    @Test
    void outcomesThatTheDiskDoesNotTakeAreStillFoundAndNoCheckpointPassesThem() throws IOException {
        fill(0, 5);
        Path next = partitionFolder().resolve("000000001.outcomes");
        try (LedgerCache cache = open()) {
            PartitionCache partition = cache.open(LEDGER, 0);
            Files.createDirectory(next);
            for (int id = 5; id < IDS; id++) {
                partition.store(List.of(outcome(id, 10)), at(id + 1, 0));
            }

            assertKnows(partition, IDS, "while the disk fails");
        }
        assertThat(faults).singleElement().satisfies(fault -> {
            assertThat(fault.damaged()).isFalse();
            assertThat(fault).hasMessageContaining(stateDir.toString());
        });
        Files.delete(next);
        assertThat(openAndCheck("after the fault")).isEqualTo("an earlier state");
    }

    @Test
    void whatWaitsInMemoryForTheDiskIsBounded() throws IOException {
        try (LedgerCache cache = open()) {
            PartitionCache partition = cache.open(LEDGER, 0);
            Files.createFile(stateDir.resolve(LedgerCache.FOLDER));

            assertThatThrownBy(() -> {
                        for (int id = 0; id < 1_000; id++) {
                            partition.store(List.of(outcome(id, LARGE)), at(id + 1, 0));
                        }
                    })
                    .isSameAs(faults.get(0));
        }
    }

    /** Returns what became of the cache. */
    private String openAndCheck(String situation) {
        try (LedgerCache cache = open()) {
            PartitionCache partition = cache.open(LEDGER, 0);
            long checkpoint = partition.position().checkpoint();
            assertKnows(partition, checkpoint, situation);
            return checkpoint == IDS ? "whole" : checkpoint == 0 ? "empty" : "an earlier state";
        } catch (CacheException fault) {
            assertThat(fault.damaged()).isTrue();
            assertThat(faults).isEmpty();
            assertThat(partitionFolder()).doesNotExist();
            return "found by a look-up";
        }
    }

    private static void assertKnows(PartitionCache partition, long ids, String situation) {
        for (int id = 0; id < ids; id++) {
            assertThat(partition.mayContain("id" + id))
                    .as("id %d, %s", id, situation)
                    .isTrue();
            // A sample that still reads every block.
            if (id % 8 == 0) {
                assertThat(partition.find("id" + id))
                        .as("id %d, %s", id, situation)
                        .isNotNull();
            }
        }
    }

    private LedgerCache open() {
        LedgerCache cache = new LedgerCache(stateDir, WINDOW);
        cache.onFault(faults::add);
        return cache;
    }

    /** Returns where it has put the files aside. */
    private Path fillThreeSegments() throws IOException {
        fill(0, IDS);
        assertThat(partitionFolder().toFile().list()).hasSize(6);
        return Files.move(partitionFolder(), elsewhere.resolve("whole"));
    }

    /** @param from negative to go on from the checkpoint */
    private void fill(int from, int to) {
        try (LedgerCache cache = open()) {
            PartitionCache partition = cache.open(LEDGER, 0);
            for (int id = from < 0 ? (int) partition.position().checkpoint() : from; id < to; id++) {
                partition.store(List.of(outcome(id, 10)), at(id + 1, 0));
            }
        }
    }

    /** Each hundred ids are claimed a day after those before, and so begin a segment. */
    private Outcome outcome(int id, int replyBytes) {
        byte[] reply = new byte[replyBytes];
        random.nextBytes(reply);
        long days = id / 100;
        return new Outcome("id" + id, new ClaimMetadata(1, days * 24 * HOUR, new Digest(2, 3), 4, 5), reply);
    }

    private static PartitionCache.Position at(long checkpoint, long floor) {
        return new PartitionCache.Position(checkpoint, new PageRef(checkpoint, 1, 2), floor);
    }

    private Path partitionFolder() {
        return stateDir.resolve(LedgerCache.FOLDER).resolve(LEDGER + "-0");
    }

    private void copyFrom(Path whole) throws IOException {
        StateDisk.deleteFolder(partitionFolder());
        Files.createDirectory(partitionFolder());
        for (File file : whole.toFile().listFiles()) {
            Files.copy(file.toPath(), partitionFolder().resolve(file.getName()));
        }
    }

    private static void inflict(Harm harm, Path file, long at) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(at);
            int was = out.read();
            out.seek(at);
            switch (harm) {
                case ZEROED -> {
                    out.write(was == 0 ? 1 : 0);
                    out.write(new byte[(int) Math.min(200, out.length() - at - 1)]);
                }
                case ONE_BIT_FLIPPED -> out.write(was ^ 4);
                case CUT_OFF -> out.setLength(at);
            }
        }
    }
}
