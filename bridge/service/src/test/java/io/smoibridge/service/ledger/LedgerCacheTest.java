package io.smoibridge.service.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.Entry.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerCacheTest {

    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final DedupWindow WINDOW = new DedupWindow(Duration.ofHours(24), Duration.ofHours(1));
    private static final Uuid LEDGER = Uuid.randomUuid();
    private static final Uuid REQUESTS = Uuid.randomUuid();

    @TempDir
    Path folder;

    private LedgerCache cache;

    @BeforeEach
    void open() {
        cache = new LedgerCache(folder, WINDOW);
    }

    @AfterEach
    void close() {
        cache.close();
    }

    @Test
    void aReplayFindsOutcomesAndTheClaimsWithoutOne() {
        LedgerReplay replay = replay();
        replay.apply(0, 0, page(0, claim("done"), claim("released"), claim("open")));
        replay.apply(2, 0, page(0, outcome("done", 0), new Release("released")));

        RestoredLedger restored = replay.finish(4, 0);

        assertThat(restored.openClaims()).extracting(Claim::requestId).containsExactly("open");
        assertThat(restored.ledger().find("done")).isNotNull();
        assertThat(restored.ledger().find("released")).isNull();
    }

    @Test
    void anOutcomeThatClosesItsClaimTakesThatClaimsStampWithItsOrigin() {
        Stamp forwarded = new Stamp(1, 0, new Digest(2, 3), 7, 4, 5);
        LedgerReplay replay = replay();
        replay.apply(0, 0, page(0, new Claim("id", forwarded, "key", "CMD", "CMD:A=1")));
        replay.apply(2, 0, page(0, new Entry.Conclusion("id", new byte[] {1})));

        assertThat(replay.finish(4, 0).ledger().find("id").stamp()).isEqualTo(forwarded);
    }

    @Test
    void aPageThatIsMissingFromTheMiddleShows() {
        LedgerReplay replay = replay();
        replay.apply(0, 0, new Page("group", 41, Page.Predecessor.NONE, List.of(), progress(0)));

        assertThat(replay.followsOn(new Page("group", 42, Page.Predecessor.NONE, List.of(), progress(0))))
                .isTrue();
        assertThat(replay.followsOn(new Page("group", 43, Page.Predecessor.NONE, List.of(), progress(0))))
                .isFalse();
    }

    @Test
    void theCheckpointNeverPassesAnOpenClaim() {
        PartitionLedger ledger = replay().finish(10, 0).ledger();
        commit(ledger, 10, claim("slow"));
        commit(ledger, 12, claim("quick"));
        commit(ledger, 14, outcome("quick", 0));
        commit(ledger, 16);
        assertThat(replay().start()).isEqualTo(10);

        commit(ledger, 18, outcome("slow", 0));
        assertThat(replay().start()).isEqualTo(16);
    }

    @Test
    void anOutcomeIsFoundFromTheMomentThatItIsStaged() {
        PartitionLedger ledger = replay().finish(0, 0).ledger();
        ledger.add(outcome("id", 0));
        assertThat(ledger.find("id")).isNotNull();

        PartitionLedger.Update update = ledger.cut(progress(0), 0);
        assertThat(ledger.find("id")).isNotNull();

        update.cache();
        update.cached(0);
        assertThat(ledger.find("id")).isNotNull();
    }

    @Test
    void anOutcomeIsPrunedOnlyOnceNoRepeatCouldPassTheFloor() {
        LedgerReplay replay = replay();
        replay.apply(0, 0, page(0, outcome("old", 100 * HOUR)));
        replay.apply(1, 0, page(125 * HOUR, outcome("new", 150 * HOUR)));
        assertThat(replay.finish(2, 0).ledger().find("old")).isNotNull();

        replay.apply(2, 0, page(125 * HOUR + 1));
        PartitionLedger ledger = replay.finish(3, 0).ledger();
        assertThat(ledger.find("old")).isNull();
        assertThat(ledger.find("new")).isNotNull();
    }

    /** The sizing of the disk rests on this. */
    @Test
    void underSteadyLoadAnIdStaysAboutTwiceTheRetention() {
        LedgerReplay replay = replay();
        long hour = 0;
        do {
            replay.apply(hour, 0, page(hour * HOUR - WINDOW.length().toMillis(), outcome("id" + hour, hour * HOUR)));
        } while (replay.finish(++hour, 0).ledger().find("id0") != null && hour < 1_000);

        assertThat(hour).isCloseTo(2 * WINDOW.retention().toHours(), within(2L));
    }

    @Test
    void keepsItsContentOverARestartAndApartFromOtherLedgers() {
        replay().apply(7, 0, page(0, outcome("id", 0)));
        close();
        open();

        assertThat(replay().start()).isEqualTo(7);
        assertThat(replay().finish(8, 0).ledger().find("id")).isNotNull();
        assertThat(new LedgerReplay(cache.partition(Uuid.randomUuid(), 0), "group", WINDOW)
                        .finish(0, 0)
                        .ledger()
                        .find("id"))
                .isNull();
        assertThat(new LedgerReplay(cache.partition(LEDGER, 1), "group", WINDOW)
                        .finish(0, 0)
                        .ledger()
                        .find("id"))
                .isNull();
    }

    @Test
    void aDamagedCacheStartsEmpty() throws IOException {
        replay().apply(7, 0, page(0, outcome("id", 0)));
        close();
        Files.writeString(folder.resolve("ledger-cache-v1/CURRENT"), "rubbish");
        open();

        assertThat(replay().start()).isZero();
    }

    @Test
    void refusesPagesOfAnotherGroup() {
        assertThatThrownBy(() -> replay().apply(0, 0, new Page("other", List.of(claim("id")), null)))
                .isInstanceOf(LedgerException.class)
                .hasMessageContaining("'other'");
    }

    @Test
    void theLedgerOutranksTheGroupsOffsetExceptForATopicMadeAnew() {
        LedgerReplay replay = replay();
        assertThat(replay.finish(0, 40).answered(REQUESTS).firstOpen()).isEqualTo(40);

        replay.apply(0, 0, page(0));
        assertThat(replay.finish(1, 40).answered(REQUESTS).firstOpen()).isEqualTo(9);
        assertThat(replay.finish(1, 40).answered(Uuid.randomUuid()).firstOpen()).isZero();
    }

    private LedgerReplay replay() {
        return new LedgerReplay(cache.partition(LEDGER, 0), "group", WINDOW);
    }

    private static void commit(PartitionLedger ledger, long pageOffset, Entry... entries) {
        List.of(entries).forEach(ledger::add);
        PartitionLedger.Update update = ledger.cut(progress(0), 0);
        update.cache();
        update.cached(pageOffset);
    }

    private static Page page(long floor, Entry... entries) {
        return new Page("group", List.of(entries), progress(floor));
    }

    private static Progress progress(long floor) {
        return new Progress(REQUESTS, floor, AnsweredOffsets.below(9));
    }

    private static Claim claim(String id) {
        return new Claim(id, stamp(0), "key", "CMD", "CMD:A=1");
    }

    private static Outcome outcome(String id, long claimedAt) {
        return new Outcome(id, stamp(claimedAt), new byte[] {1});
    }

    private static Stamp stamp(long claimedAt) {
        return new Stamp(1, claimedAt, new Digest(2, 3), 4, 5);
    }
}
