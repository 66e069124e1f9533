package io.smoibridge.service.ledger;

import static io.smoibridge.service.ledger.InMemoryLedger.ID;
import static io.smoibridge.service.ledger.InMemoryLedger.PROGRESS;
import static io.smoibridge.service.ledger.InMemoryLedger.claim;
import static io.smoibridge.service.ledger.InMemoryLedger.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.ledger.cache.StateDisk;
import io.smoibridge.service.time.VirtualTime;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.util.retry.Retry;

class LedgerRestorerTest implements TimeSlice {

    private static final TopicPartition REQUESTS = new TopicPartition("smoi.requests", 0);

    private static final Duration WINDOW = InMemoryLedger.RULES.window().length();

    private final VirtualTime time = new VirtualTime();
    private final InMemoryLedger ledger = new InMemoryLedger(time);

    @TempDir
    Path stateDir;

    @AutoClose
    private LedgerCache cache;

    private LedgerRestorer restorer;

    @BeforeEach
    void open() {
        time.advance(Duration.ofDays(10_000));
        start(InMemoryLedger.RULES);
    }

    private void start(LedgerRules rules) {
        cache = new LedgerCache(stateDir, rules.window());
        restorer = new LedgerRestorer(ledger, cache, new RestoreProgress(time), rules, time);
    }

    private void restart(LedgerRules rules) {
        cache.close();
        start(rules);
    }

    @Test
    void aTakeoverFindsTheClaimThatAFrozenOwnerCommitsOnWaking() {
        ledger.append(1);
        Sinks.Empty<Void> transaction = Sinks.empty();
        ledger.keepOffsetUnstable(transaction.asMono());
        CompletableFuture<RestoredLedger> takeover =
                restorer.restore(REQUESTS, ID, ID, this).toFuture();

        ledger.append(2, claim("late"));
        transaction.tryEmitEmpty();

        assertThat(takeover.join().openClaims()).containsExactly(claim("late"));
    }

    @Test
    void aStandbyThatFoundTheLedgerEmptiedDoesNotTakeTheNextPageForItsBeginning() {
        ledger.append(1, outcome("lost"));
        ledger.deleteBefore(1);
        follow();
        ledger.append(2);

        follow();
        assertThatThrownBy(this::restore).hasMessageContaining("lacks page 1");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aPrunedLedgerThatChangesItsFormatIsWholeOnlyIfItsNumbersBeginAtOne(int firstNumber) {
        ledger.append(Page.UNNUMBERED);
        ledger.append(Page.UNNUMBERED, outcome("kept"));
        ledger.deleteBefore(1);
        ledger.append(firstNumber);

        if (firstNumber == 1) {
            assertThat(restore().ledger().cache().find("kept")).isNotNull();
        } else {
            assertThatThrownBy(this::restore).hasMessageContaining("lacks page 1");
        }
    }

    @Test
    void aTakeoverThatKeepsFailingDoesNotGrowTheCache() {
        ledger.append(1, claim("open"));
        ledger.append(
                2, IntStream.range(0, 200).mapToObj(i -> outcome("id" + i)).toArray(Entry[]::new));
        ledger.append(4);
        assertThatThrownBy(this::restore).hasMessageContaining("lacks page 3");
        long bytes = new StateDisk(stateDir).cacheBytes();

        assertThatThrownBy(this::restore).hasMessageContaining("lacks page 3");

        assertThat(new StateDisk(stateDir).cacheBytes()).isPositive().isEqualTo(bytes);
    }

    @Test
    void aCopyOfAnotherLedgerIsServedFromOnlyOnceARecoveryHasEnded() {
        ledger.append(Uuid.randomUuid(), PageHeader.Kind.SERVING, 1, PROGRESS, outcome("copied"));
        assertThatThrownBy(this::restore).hasMessageContainingAll("is a copy", "smoi-bridge recover");
        ledger.append(ID, PageHeader.Kind.RECOVERING, 2, PROGRESS);
        assertThatThrownBy(this::restore).isInstanceOf(IncompleteLedgerException.class);

        ledger.append(ID, PageHeader.Kind.RECOVERED, 3, PROGRESS);

        assertThat(restore().ledger().find("copied")).isNotNull();
    }

    @Test
    void aFlawIsStillKnownAfterARestart() {
        ledger.append(1);
        ledger.append(3, outcome("after the gap"));
        ledger.append(4);
        follow();

        restart(InMemoryLedger.RULES);

        assertThatThrownBy(this::restore).hasMessageContaining("lacks page 2");
    }

    @Test
    void aCacheFromBeforeARestoreIsDroppedOnceKafkaHasServedOn() {
        ledger.append(1);
        ledger.append(2, outcome("undone"));
        ledger.append(3);
        follow();
        ledger.goBackTo(1);
        time.advance(Duration.ofMinutes(1));
        ledger.append(2, outcome("paid since"));
        ledger.append(3);
        ledger.append(4);
        ledger.commit(4);

        restart(InMemoryLedger.RULES);

        PartitionLedger restored = restore().ledger();
        assertThat(restored.find("paid since")).isNotNull();
        assertThat(restored.find("undone")).isNull();
    }

    @Test
    void aCacheThatIsTheOnlyWitnessOfARestoreHoldsItsPartition() {
        ledger.append(1);
        ledger.commit(1);
        time.advance(Duration.ofMinutes(1));
        ledger.append(2, outcome("lost"));
        follow();
        ledger.goBackTo(1);

        restart(InMemoryLedger.RULES);

        assertThatThrownBy(this::restore).hasMessageContaining("recover --restored");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRaisedWindowAdmitsNoRetryOfAWriteThatKafkaHasPruned(boolean anyPageLeft) {
        ledger.append(1, outcome("pruned"));
        ledger.commit(1);
        long lastRetry = time.millis() + WINDOW.toMillis();
        time.advance(WINDOW.multipliedBy(3));
        if (anyPageLeft) {
            ledger.append(2);
            ledger.commit(2);
        }
        ledger.deleteBefore(1);

        restart(new LedgerRules(
                InMemoryLedger.RULES.group(), new DedupWindow(WINDOW.multipliedBy(10), Duration.ZERO), List.of()));

        assertThat(restore().floor()).isEqualTo(lastRetry);
    }

    @Test
    void theClaimsOfAnAbortedLastPageCountAndSoDoItsOutcomes() {
        ledger.append(1, claim("answered"));
        ledger.append(2, claim("sent"), new Entry.Conclusion("answered", new byte[] {7}));
        ledger.abortLastPage();

        AbortedWrites aborted = restore().aborted();

        assertThat(aborted.claims()).containsExactly(claim("sent"));
        assertThat(aborted.replyTo(claim("answered"))).containsExactly(7);
    }

    @Test
    void soDoThoseOfAPageThatIsAbortedWhileTheTakeoverWaitsBehindIt() {
        ledger.append(1);
        ledger.append(2, claim("sent"));
        ledger.delayReads(Mono.fromRunnable(ledger::abortLastPage));

        assertThat(restore().aborted().claims()).containsExactly(claim("sent"));
    }

    @Test
    void soDoThoseOfAPageBeyondTheEndThatADeposedLeaderShows() {
        ledger.append(1);
        ledger.deposeLeader();
        ledger.append(2, claim("sent"));
        ledger.abortLastPage();

        assertThat(restore().aborted().claims()).containsExactly(claim("sent"));
    }

    @Test
    void soDoesThePartitionCountUnderWhichItForwarded() {
        Homes before = Homes.startingAt(3, 3, 0);
        for (Homes homes : List.of(before, before.grownTo(5, 7))) {
            ledger.append(
                    ID,
                    PageHeader.Kind.SERVING,
                    homes.counts().size(),
                    new Progress(ID, 0, AnsweredOffsets.below(0), ReadMark.NONE, homes, homes.since()));
        }
        ledger.abortLastPage();

        assertThat(restore().homes()).isEqualTo(new Homes(3, List.of(3, 5), 7));
    }

    @Test
    void aFloorThatAWrongClockHasStoredIsIgnored() {
        long ahead = time.millis() + Duration.ofDays(29).toMillis();
        ledger.append(ID, PageHeader.Kind.SERVING, 1, new Progress(ID, ahead, AnsweredOffsets.below(0)));

        assertThat(restore().floor()).isZero();
    }

    private void follow() {
        run(() -> restorer.follow(REQUESTS, ID, ledger.end(), this));
    }

    private RestoredLedger restore() {
        return run(() -> restorer.restore(REQUESTS, ID, ID, this));
    }

    /** As a restore thread does. */
    private static <T> T run(Supplier<Mono<T>> read) {
        return Mono.defer(read)
                .retryWhen(Retry.max(1).filter(CancellationException.class::isInstance))
                .block();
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
