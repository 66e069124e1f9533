package io.smoibridge.service.ledger;

import static io.smoibridge.service.ReleasedFiles.V1_0_0;
import static io.smoibridge.service.ReleasedFiles.V1_1_0;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ReleasedFiles;
import io.smoibridge.service.ReleasedFiles.Partition;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.Entry.Replied;
import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.time.Time;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jpountz.lz4.LZ4Factory;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** An upgrade that misread what a release stored could run a write twice. Mend the code, never the fixtures. */
class ReleasedFormatsTest {

    private static final String ALL_PARTITIONS = "io.smoibridge.service.ReleasedFiles#allPartitions";
    private static final String GROUP = "smoi-bridge";
    private static final DedupWindow WINDOW = new DedupWindow(Duration.ofHours(24), Duration.ofMinutes(5));

    @ParameterizedTest
    @MethodSource(ALL_PARTITIONS)
    void everyPageReadsAsTheReleaseReadIt(Partition partition) {
        assertThat(partition.ledger().stream()
                        .flatMap(record -> PageListing.of(record.offset(), page(record)).stream()))
                .containsExactlyElementsOf(partition.listing());
    }

    /** During a rolling upgrade, and after a rollback, the release reads what this build wrote. */
    @ParameterizedTest
    @MethodSource(ALL_PARTITIONS)
    void everyPageIsWrittenAsTheReleaseWroteIt(Partition partition) {
        assertThat(partition.ledger()).isNotEmpty().allSatisfy(record -> {
            List<byte[]> written = write(page(record));
            assertThat(written).hasSize(1);
            assertThat(written.get(0)[0]).as("the format").isEqualTo(record.value()[0]);
            assertThat(uncompressed(written.get(0))).isEqualTo(uncompressed(record.value()));
        });
    }

    @ParameterizedTest
    @CsvSource({"V1_0_0, 0, 9", "V1_1_0, 0, 11", "V1_1_0, 1, 4"})
    void aRepeatOfEachWriteMatchesTheStoredDigest(ReleasedFiles release, int number, int claims) {
        assertThat(claims(release.partition(number))).hasSize(claims).allSatisfy(claim -> {
            ClaimMetadata stamp = claim.stamp();
            ConsumerRecord<byte[], byte[]> record =
                    release.partition(stamp.partition(number)).request(stamp.offset());
            Request request = Wire.REQUEST.read(record.value());
            assertThat(claim.requestId()).isEqualTo(request.getRequestId());
            assertThat(stamp.recordTime()).isEqualTo(record.timestamp());
            assertThat(repeats(claim, record.key(), request)).isTrue();
        });
    }

    /** Quotes and wrappers are a client's spelling. */
    @ParameterizedTest
    @CsvSource({
        "1, quoted-msisdn, 5550001",
        "1, wrapped, 13900000012",
        "1, forwarded, '\"13900000010\"'",
        "0, quoted-other, 5550001"
    })
    void aRetryUnderAnotherSpellingOfTheKeyIsARepeat(int number, String id, String key) {
        Claim claim = claims(V1_1_0.partition(number)).stream()
                .filter(each -> each.requestId().equals(id))
                .findFirst()
                .orElseThrow();
        Request request = Wire.REQUEST.read(V1_1_0.partition(claim.stamp().partition(number))
                .request(claim.stamp().offset())
                .value());

        assertThat(repeats(claim, key.getBytes(UTF_8), request)).isTrue();
    }

    @ParameterizedTest
    @MethodSource(ALL_PARTITIONS)
    void theCommitMetadataNamesItsLedgerAndNoOther(Partition partition) {
        String metadata = partition.commitMetadata();

        assertThat(CommitMetadata.isForeign(metadata)).isFalse();
        assertThat(CommitMetadata.namesAnotherLedger(metadata, partition.ledgerId()))
                .isFalse();
        assertThat(CommitMetadata.namesAnotherLedger(metadata, partition.requestTopicId()))
                .isTrue();
        assertThat(CommitMetadata.parse(metadata).orElseThrow().text()).isEqualTo(metadata);
    }

    @Test
    void commitMetadataOfFormat1IsWrittenAsTheReleaseWroteIt() {
        Partition partition = V1_0_0.partition(0);

        assertThat(CommitMetadata.of(partition.ledgerId())).isEqualTo(partition.commitMetadata());
    }

    @Test
    void commitMetadataOfFormat2NamesTheLastPageAndTheHomes() {
        CommitMetadata commit =
                CommitMetadata.parse(V1_1_0.partition(0).commitMetadata()).orElseThrow();

        assertThat(commit.page()).isEqualTo(34);
        assertThat(commit.writtenAt()).isEqualTo(1797822550598L);
        assertThat(commit.homes().base()).isEqualTo(1);
        assertThat(commit.homes().counts()).containsExactly(1, 2);
        assertThat(commit.homes().since()).isEqualTo(1797822541539L);
    }

    /** Its checkpoint must go with it, or the outcomes before that would pass for new. */
    @ParameterizedTest
    @EnumSource
    void theReleasesCacheGivesWayToAnEmptyOne(ReleasedFiles release, @TempDir Path folder) throws IOException {
        Path stateDir = release.copyStateDir(folder);
        try (LedgerCache caches = caches(stateDir)) {
            assertThat(cache(caches, release.partition(0)).position()).isEqualTo(PartitionCache.Position.EMPTY);
            assertThat(stateDir.toFile().list()).containsExactlyInAnyOrder("instance", "lock");
        }
    }

    @ParameterizedTest
    @MethodSource(ALL_PARTITIONS)
    void aRestartTakesUpWhereTheKilledReleaseLeftOff(Partition partition, @TempDir Path folder) throws IOException {
        assertTakenUp(partition, partition.release().copyStateDir(folder));
    }

    private static void assertTakenUp(Partition partition, Path stateDir) {
        boolean stuck = partition.number() == 0;
        try (LedgerCache caches = caches(stateDir)) {
            PartitionCache cache = cache(caches, partition);
            RestoredLedger restored = restore(cache, partition);

            assertThat(restored.flaw()).isNull();
            assertThat(restored.openClaims())
                    .extracting(Claim::requestId)
                    .isEqualTo(stuck ? List.of("killed") : List.of());
            Map<String, ClaimMetadata> stamps = new HashMap<>();
            claims(partition).forEach(claim -> stamps.put(claim.requestId(), claim.stamp()));
            Map<String, byte[]> replies = new HashMap<>();
            for (Entry entry : entries(partition)) {
                if (entry instanceof Replied replied) {
                    replies.put(entry.requestId(), replied.reply());
                }
            }
            assertThat(replies)
                    .hasSize(stamps.size() - restored.openClaims().size())
                    .allSatisfy((id, reply) -> {
                        Outcome found = cache.find(id);
                        assertThat(found).as(id).isNotNull();
                        assertThat(found.stamp()).isEqualTo(stamps.get(id));
                        assertThat(found.reply()).isEqualTo(reply);
                    });
            AnsweredOffsets answered = restored.answered(partition.requestTopicId());
            assertThat(answered.firstOpen()).isEqualTo(partition.committedOffset());
            assertThat(partition.requests())
                    .filteredOn(request -> !answered.contains(request.offset()))
                    .extracting(request -> Wire.REQUEST.read(request.value()).getRequestId())
                    .isEqualTo(stuck ? List.of("killed", "waits") : List.of());
            assertThat(restored.homes())
                    .isEqualTo(CommitMetadata.parse(partition.commitMetadata())
                            .orElseThrow()
                            .homes());
        }
    }

    private static List<Claim> claims(Partition partition) {
        return entries(partition).stream()
                .filter(Claim.class::isInstance)
                .map(Claim.class::cast)
                .toList();
    }

    private static List<Entry> entries(Partition partition) {
        return partition.ledger().stream()
                .flatMap(record -> page(record).entries().stream())
                .toList();
    }

    /** LZ4's native and Java compressors need not give the same bytes. */
    private static byte[] uncompressed(byte[] page) throws IOException {
        Decoder in = DecoderFactory.get().binaryDecoder(page, null);
        if (in.readInt() == 1) {
            return page;
        }
        int length = in.readInt();
        byte[] packed = new byte[in.readInt()];
        in.readFixed(packed);
        return LZ4Factory.safeInstance().safeDecompressor().decompress(packed, length);
    }

    private static Page page(ConsumerRecord<byte[], byte[]> record) {
        return PageFormat.read(record.value());
    }

    private static List<byte[]> write(Page page) {
        return PageFormat.write(page);
    }

    private static boolean repeats(Claim claim, byte[] key, Request request) {
        return RecordKeys.hasContent(key, request, claim.stamp().content());
    }

    private static LedgerCache caches(Path stateDir) {
        return new LedgerCache(stateDir, WINDOW);
    }

    private static PartitionCache cache(LedgerCache caches, Partition partition) {
        return caches.open(partition.ledgerId(), partition.number());
    }

    private static RestoredLedger restore(PartitionCache cache, Partition partition) {
        List<ConsumerRecord<byte[], byte[]>> ledger = partition.ledger();
        LedgerReplay replay = new LedgerReplay(
                new TopicPartition("ledger", partition.number()),
                partition.ledgerId(),
                cache,
                new LedgerRules(GROUP, WINDOW, List.of()),
                Time.SYSTEM);
        replay.beginRead();
        ledger.forEach(replay::apply);
        OffsetAndMetadata commit = new OffsetAndMetadata(partition.committedOffset(), partition.commitMetadata());
        return replay.finish(
                new LedgerEnd(
                        ledger.get(ledger.size() - 1).offset() + 1,
                        List.of(),
                        commit,
                        partition.requestTopicId(),
                        false,
                        true),
                0);
    }
}
