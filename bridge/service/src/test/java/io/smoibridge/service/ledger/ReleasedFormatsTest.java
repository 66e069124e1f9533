package io.smoibridge.service.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ReleasedFiles;
import io.smoibridge.service.ReleasedFiles.StoredRecord;
import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.cache.LedgerCache;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An upgrade that misread what the release stored could run a write twice. Mend the code, never the fixtures. */
class ReleasedFormatsTest {

    private static final String GROUP = "smoi-bridge";
    private static final DedupWindow WINDOW = new DedupWindow(Duration.ofHours(24), Duration.ofMinutes(5));

    private final List<StoredRecord> ledger = ReleasedFiles.records("ledger");
    private final Uuid ledgerId = Uuid.fromString(ReleasedFiles.commit("ledger-topic-id"));
    private final Uuid requestTopicId = Uuid.fromString(ReleasedFiles.commit("request-topic-id"));

    @Test
    void everyPageReadsAsTheReleaseReadIt() {
        assertThat(ledger.stream().flatMap(record -> PageListing.of(record.offset(), page(record)).stream()))
                .containsExactlyElementsOf(ReleasedFiles.lines("ledger.txt"));
    }

    /** During a rolling upgrade, and after a rollback, the release reads what this build wrote. */
    @Test
    void everyPageIsWrittenAsTheReleaseWroteIt() {
        assertThat(ledger).isNotEmpty().allSatisfy(record -> {
            Page page = page(record);
            assertThat(PageFormat.write(page.group(), page.entries(), page.progress()))
                    .containsExactly(record.value());
        });
    }

    @Test
    void aRepeatOfEachWriteHasTheStoredDigest() {
        List<StoredRecord> requests = ReleasedFiles.records("requests");

        assertThat(entries(Claim.class)).hasSize(9).allSatisfy(claim -> {
            StoredRecord record = requests.get(Math.toIntExact(claim.stamp().offset()));
            Request request = Wire.REQUEST.read(record.value());
            assertThat(claim.requestId()).isEqualTo(request.getRequestId());
            assertThat(claim.stamp().recordTime()).isEqualTo(record.timestamp());
            assertThat(claim.stamp().content()).isEqualTo(Digest.of(record.key(), request));
        });
    }

    @Test
    void theCommitMetadataNamesItsLedgerAndNoOther() {
        String metadata = ReleasedFiles.commit("metadata");

        assertThat(CommitMetadata.isForeign(metadata)).isFalse();
        assertThat(CommitMetadata.namesAnotherLedger(metadata, ledgerId)).isFalse();
        assertThat(CommitMetadata.namesAnotherLedger(metadata, requestTopicId)).isTrue();
        assertThat(CommitMetadata.of(ledgerId)).isEqualTo(metadata);
    }

    /** Its checkpoint must go with it, or the outcomes before that would pass for new. */
    @Test
    void theReleasesCacheGivesWayToAnEmptyOne(@TempDir Path folder) throws IOException {
        Path stateDir = ReleasedFiles.copyStateDir(folder);
        try (LedgerCache cache = new LedgerCache(stateDir, WINDOW)) {
            assertThat(cache.open(ledgerId, 0).checkpoint()).isZero();
            assertThat(stateDir.toFile().list()).containsExactlyInAnyOrder("instance", "lock");
        }
    }

    @Test
    void aRestartTakesUpWhereTheKilledReleaseLeftOff(@TempDir Path folder) throws IOException {
        long committed = Long.parseLong(ReleasedFiles.commit("offset"));

        try (LedgerCache cache = new LedgerCache(ReleasedFiles.copyStateDir(folder), WINDOW)) {
            LedgerReplay replay = new LedgerReplay(cache.open(ledgerId, 0), GROUP, WINDOW);
            ledger.stream()
                    .filter(record -> record.offset() >= replay.position())
                    .forEach(record -> replay.apply(record.offset(), 0, page(record)));
            RestoredLedger restored =
                    replay.finish(ledger.get(ledger.size() - 1).offset() + 1, committed);

            assertThat(restored.openClaims()).extracting(Claim::requestId).containsExactly("killed");
            Map<String, Outcome> latest = new HashMap<>();
            entries(Outcome.class).forEach(outcome -> latest.put(outcome.requestId(), outcome));
            assertThat(latest).containsKeys("top-up", "overtakes").allSatisfy((id, outcome) -> assertThat(
                            cache.open(ledgerId, 0).find(id))
                    .usingRecursiveComparison()
                    .isEqualTo(outcome));
            AnsweredOffsets answered = restored.answered(requestTopicId);
            assertThat(answered.firstOpen()).isEqualTo(committed);
            assertThat(ReleasedFiles.records("requests"))
                    .filteredOn(request -> !answered.contains(request.offset()))
                    .extracting(request -> Wire.REQUEST.read(request.value()).getRequestId())
                    .containsExactly("killed", "waits");
        }
    }

    private <T extends Entry> List<T> entries(Class<T> kind) {
        return ledger.stream()
                .flatMap(record -> page(record).entries().stream())
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    private static Page page(StoredRecord record) {
        return PageFormat.read(record.value());
    }
}
