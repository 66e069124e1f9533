package io.smoibridge.service.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.ledger.Entry.Outcome;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each page here holds one outcome, whose id is its offset. So a checkpoint says which ids the cache must know. */
class CacheFaultsTest {

    private static final DedupWindow WINDOW = new DedupWindow(Duration.ofHours(24), Duration.ofHours(1));
    private static final Uuid LEDGER = Uuid.randomUuid();
    private static final int ZEROED_BYTES = 200;
    private static final int LARGE = 100_000;

    private final Random random = new Random(1);
    private final List<CacheException> faults = new ArrayList<>();

    @TempDir
    Path stateDir;

    @TempDir
    Path elsewhere;

    @Test
    void zeroedBytesInAnyFileNeverMakeAnIdLookNew() throws IOException {
        fill(2, 40);
        Path whole = Files.move(cacheFolder(), elsewhere.resolve("whole"));
        int foundLater = 0;
        for (File file : whole.toFile().listFiles()) {
            // RocksDB never reads these back, so one try is enough.
            long end = file.getName().matches("OPTIONS.*|LOG.*") ? 1 : file.length();
            for (long at = 0; at < end; at += ZEROED_BYTES) {
                copyFrom(whole);
                zero(cacheFolder().resolve(file.getName()), at);
                try (LedgerCache cache = open()) {
                    assertKnowsAllBeforeItsCheckpoint(cache, file.getName() + " at " + at);
                } catch (CacheException fault) {
                    assertThat(fault.damaged()).isTrue();
                    assertThat(faults).last().isSameAs(fault);
                    assertThat(cacheFolder()).doesNotExist();
                    foundLater++;
                }
            }
        }
        assertThat(foundLater).as("damage that the opening did not show").isPositive();
    }

    @Test
    void aManifestWhoseRecordsRocksDbWouldSkipIsNotTrusted() throws IOException {
        fill(2, 1);
        Path manifest = cacheFolder()
                .resolve(Files.readString(cacheFolder().resolve("CURRENT")).strip());
        assertThat(Manifest.hasZeroedHeader(cacheFolder())).isFalse();
        byte[] log = Files.readAllBytes(manifest);
        int lastRecord = 0;
        for (int at = 0; at < log.length; at += 7 + (log[at + 4] & 0xff) + (log[at + 5] << 8)) {
            lastRecord = at;
        }
        zero(manifest, lastRecord);

        try (LedgerCache cache = open()) {
            assertThat(cache.partition(LEDGER, 0).load()).isZero();
        }
    }

    @Test
    void outcomesThatTheDiskDoesNotTakeAreStillFoundAndNoCheckpointPassesThem() throws IOException {
        fill(1, 5);
        int next = 5;
        try (LedgerCache cache = open()) {
            PartitionCache partition = cache.partition(LEDGER, 0);
            partition.load();
            Path away = Files.move(cacheFolder(), elsewhere.resolve("away"));
            while (faults.isEmpty()) {
                store(partition, next++, LARGE);
            }
            Files.move(away, cacheFolder());
            store(partition, next++, 1);

            for (int id = 0; id < next; id++) {
                assertThat(partition.find("id" + id)).as("id %d", id).isNotNull();
            }
        }
        assertThat(faults).singleElement().satisfies(fault -> {
            assertThat(fault.damaged()).isFalse();
            assertThat(fault).hasMessageContaining(stateDir.toString());
        });
        try (LedgerCache cache = open()) {
            assertThat(assertKnowsAllBeforeItsCheckpoint(cache, "after the fault"))
                    .isBetween(5L, next - 2L);
        }
    }

    @Test
    void whatWaitsInMemoryForTheDiskIsBounded() throws IOException {
        try (LedgerCache cache = open()) {
            PartitionCache partition = cache.partition(LEDGER, 0);
            Files.move(cacheFolder(), elsewhere.resolve("away"));

            assertThatThrownBy(() -> {
                        for (int id = 0; id < 1_000; id++) {
                            store(partition, id, LARGE);
                        }
                    })
                    .isSameAs(faults.get(0));
        }
    }

    private static long assertKnowsAllBeforeItsCheckpoint(LedgerCache cache, String situation) {
        PartitionCache partition = cache.partition(LEDGER, 0);
        long checkpoint = partition.load();
        for (int id = 0; id < checkpoint; id++) {
            assertThat(partition.find("id" + id)).as("id %d, %s", id, situation).isNotNull();
        }
        return checkpoint;
    }

    private LedgerCache open() {
        LedgerCache cache = new LedgerCache(stateDir, WINDOW);
        cache.onFault(faults::add);
        return cache;
    }

    private void fill(int files, int idsEach) {
        for (int file = 0; file < files; file++) {
            try (LedgerCache cache = open()) {
                PartitionCache partition = cache.partition(LEDGER, 0);
                long first = partition.load();
                for (int i = 0; i < idsEach; i++) {
                    store(partition, first + i, 50);
                }
            }
        }
    }

    private void store(PartitionCache partition, long offset, int replyBytes) {
        byte[] reply = new byte[replyBytes];
        random.nextBytes(reply);
        Outcome outcome = new Outcome("id" + offset, new Stamp(1, 0, new Digest(2, 3), 4, 5), reply);
        partition.store(List.of(outcome), offset + 1, null);
    }

    private Path cacheFolder() {
        return stateDir.resolve(LedgerCache.FOLDER);
    }

    private void copyFrom(Path whole) throws IOException {
        StateDisk.deleteFolder(cacheFolder());
        Files.createDirectory(cacheFolder());
        try (Stream<Path> files = Files.list(whole)) {
            for (Path file : files.toList()) {
                Files.copy(file, cacheFolder().resolve(file.getFileName()));
            }
        }
    }

    private static void zero(Path file, long at) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(at);
            out.write(new byte[(int) Math.min(ZEROED_BYTES, out.length() - at)]);
        }
    }
}
