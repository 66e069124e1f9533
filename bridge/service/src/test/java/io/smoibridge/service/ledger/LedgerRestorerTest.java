package io.smoibridge.service.ledger;

import static io.smoibridge.service.ledger.InMemoryLedger.CONFIG;
import static io.smoibridge.service.ledger.InMemoryLedger.ID;
import static io.smoibridge.service.ledger.InMemoryLedger.claim;
import static io.smoibridge.service.ledger.InMemoryLedger.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.ledger.cache.StateDisk;
import io.smoibridge.service.time.Time;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Sinks;

class LedgerRestorerTest implements Turn {

    private static final TopicPartition REQUESTS = new TopicPartition("smoi.requests", 0);

    private final InMemoryLedger ledger = new InMemoryLedger();

    @TempDir
    Path stateDir;

    @AutoClose
    private LedgerCache cache;

    private LedgerRestorer restorer;

    @BeforeEach
    void open() {
        cache = new LedgerCache(stateDir, DedupWindow.of(CONFIG));
        restorer = new LedgerRestorer(ledger, cache, new RestoreProgress(Time.SYSTEM), CONFIG, Time.SYSTEM);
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

        assertThatThrownBy(this::follow).isInstanceOf(IncompleteLedgerException.class);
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

    private void follow() {
        restorer.follow(REQUESTS, ID, ledger.end(), this).block();
    }

    private RestoredLedger restore() {
        return restorer.restore(REQUESTS, ID, ID, this).block();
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
