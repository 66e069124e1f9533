package io.smoibridge.service.ledger;

import static io.smoibridge.service.CoreRig.PARTITION;
import static io.smoibridge.service.ledger.InMemoryLedger.ID;
import static io.smoibridge.service.ledger.InMemoryLedger.PROGRESS;
import static io.smoibridge.service.ledger.InMemoryLedger.claim;
import static io.smoibridge.service.ledger.InMemoryLedger.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.time.VirtualTime;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** What a new owner makes of its cache and of the ledger's end, and how it goes on. */
class TakeoverTest {

    private final VirtualTime time = new VirtualTime();
    private final InMemoryLedger ledger = new InMemoryLedger(time);
    private final InMemoryCaches caches = new InMemoryCaches();
    private final RestorePool pool = new RestorePool(
            List.of(new RestorePool.Member(
                    time.worker(),
                    new LedgerRestorer(ledger, caches, new RestoreProgress(time), InMemoryLedger.RULES, time))),
            RestorePool.TURN,
            time);

    @BeforeEach
    void begin() {
        time.advance(Duration.ofDays(10_000));
    }

    @Test
    void theCacheKeepsItsCheckpointAtTheOldestOpenClaim() {
        ledger.append(1);
        ledger.append(2, claim("open"));
        ledger.append(3, claim("done"), outcome("done"));

        assertThat(restore().ledger().cache().position().checkpoint()).isOne();
        assertThat(restore().openClaims()).containsExactly(claim("open"));
    }

    @Test
    void aCacheWhoseLastPageWasAbortedLaterIsRebuilt() {
        ledger.append(1);
        ledger.append(2, claim("pay"), outcome("pay"));
        restore();

        ledger.abortLastPage();
        RestoredLedger restored = restore();

        assertThat(restored.ledger().find("pay")).isNull();
        assertThat(restored.aborted().claims()).containsExactly(claim("pay"));
    }

    @Test
    void aCacheWhoseLastPageHasMadeWayForAnotherHoldsItsPartition() {
        ledger.append(1);
        ledger.append(2, claim("pay"), outcome("pay"));
        restore();

        ledger.goBackTo(1);
        ledger.append(2, claim("other"));

        assertThatThrownBy(this::restore).isInstanceOf(IncompleteLedgerException.class);
    }

    @Test
    void aCacheDoesNotVouchForClaimsThatKafkaHasLostSinceItsCheckpoint() {
        ledger.append(1);
        ledger.append(2, claim("open"));
        ledger.append(3);
        restore();

        ledger.deleteBefore(2);

        assertThatThrownBy(this::restore).isInstanceOf(IncompleteLedgerException.class);
    }

    @Test
    void theAbortedClaimsOfAStaleOwnerOrOfAWriteWithAnOutcomeDoNotCount() {
        ledger.append(1, claim("done"), outcome("done"));
        ledger.append(1, claim("stale"));
        ledger.abortLastPage();
        ledger.append(2, claim("done"));
        ledger.abortLastPage();

        assertThat(restore().aborted().claims()).isEmpty();
    }

    @Test
    void anAbortedFirstPageOfFormat2KeepsTheLedgerInThatFormat() {
        assertThat(restore().ledger().isFormat2()).isFalse();

        ledger.append(1, claim("pay"));
        ledger.abortLastPage();

        assertThat(restore().ledger().isFormat2()).isTrue();
    }

    @Test
    void theNextPageFollowsAndDatesTheLastThatWasReadThoughTheNewOwnersClockIsBehind() {
        ledger.append(1);
        PartitionLedger own = restore().ledger();

        for (int number = 2; number <= 3; number++) {
            Page page = PageFormat.read(
                    own.cut(PROGRESS, time.millis() - 500).records().get(0).value());

            assertThat(page.number()).isEqualTo(number);
            assertThat(page.previous().writtenAt()).isEqualTo(time.millis());
        }
    }

    @Test
    void aPageThatKafkaPutsBeforeTheEndThatWasReadStopsTheOwner() {
        ledger.append(1);
        PartitionLedger.Update update = restore().ledger().cut(PROGRESS, time.millis());

        assertThatThrownBy(() -> update.cached(0)).isInstanceOf(LedgerException.class);
    }

    @Test
    void aStandbyDoesNotReadALedgerThatHasNotGrown() {
        ledger.append(1);
        assertThat(follow()).isCompleted();

        ledger.delayReads(Mono.never());

        assertThat(follow()).isCompleted();
    }

    @Test
    void aTakeoverDoesNotGoOnWithACacheThatTheStandbyHasDropped() {
        ledger.append(1, claim("pay"), outcome("pay"));
        assertThat(follow()).isCompleted();

        pool.run(PARTITION, (restorer, turn) -> Mono.fromRunnable(() -> restorer.drop(PARTITION, ID)))
                .block();
        caches.discard(ID, 0);

        assertThat(restore().ledger().cache()).isSameAs(caches.open(ID, 0));
    }

    @Test
    void aLookUpThatTheDiskFailsNeverPassesForANewId() {
        OutcomeReader reader = new OutcomeReader(restore().ledger(), Runnable::run, Runnable::run);

        caches.failNextLookUp(CacheException.ofHost("The disk is gone"));

        assertThat(reader.find("pay").toFuture()).isCompletedExceptionally();
    }

    @Test
    void eachOfTwoLookUpsGetsTheOutcomeThatWasStagedWhileItWasUnderWay() {
        Queue<Runnable> disk = new ArrayDeque<>();
        PartitionLedger own = restore().ledger();
        OutcomeReader reader = new OutcomeReader(own, disk::add, Runnable::run);
        CompletableFuture<Entry.Outcome> first = reader.find("pay").toFuture();
        CompletableFuture<Entry.Outcome> second = reader.find("pay").toFuture();
        Entry.Outcome outcome = outcome("pay");

        disk.remove().run();
        own.correct(outcome);
        disk.remove().run();

        assertThat(first).isCompletedWithValue(null);
        assertThat(second).isCompletedWithValue(outcome);
    }

    @Test
    void anOutcomeThatIsStagedIsStillKnownOnceAnEarlierTransactionIsCached() {
        PartitionLedger own = restore().ledger();
        PartitionLedger.Update earlier = own.cut(PROGRESS, time.millis());
        own.correct(outcome("pay"));

        earlier.cached(0);

        assertThat(own.find("pay")).isNotNull();
    }

    @Test
    void damageThatATakeoverMeetsInTheCacheMakesItReadAgain() {
        ledger.append(1, claim("pay"));
        ledger.abortLastPage();

        caches.failNextLookUp(CacheException.damage("a block"));

        assertThat(restore().aborted().claims()).containsExactly(claim("pay"));
    }

    @Test
    void aPageIsKnownByItsBytesAsWellAsItsPlaceAndDate() {
        assertThat(PageRef.of(1, 2, new byte[] {3})).isNotEqualTo(PageRef.of(1, 2, new byte[] {4}));
    }

    @Test
    void anAbortedRecordThatCannotBeReadIsPassedOverOnlyIfNoBridgeWroteIt() {
        ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>("ledger", 0, 0, null, new byte[] {99});
        assertThat(StoredPage.pagesAmong(List.of(record))).isEmpty();

        InMemoryLedger.firstPageOf(ID).headers().forEach(record.headers()::add);

        assertThatThrownBy(() -> StoredPage.pagesAmong(List.of(record))).isInstanceOf(LedgerException.class);
    }

    @Test
    void aTakeoverGoesOnWithTheCacheThatTheStandbyHasFilled() {
        ledger.append(1);
        assertThat(follow()).isCompleted();
        PartitionCache filled = caches.open(ID, 0);

        ledger.append(2);

        assertThat(restore().ledger().cache()).isSameAs(filled);
    }

    private CompletableFuture<Void> follow() {
        return pool.run(PARTITION, (restorer, turn) -> restorer.follow(PARTITION, ID, ledger.end(), turn))
                .toFuture();
    }

    private RestoredLedger restore() {
        return pool.run(PARTITION, (restorer, turn) -> restorer.restore(PARTITION, ID, ID, turn))
                .block();
    }
}
