package io.smoibridge.service.ledger;

import static io.smoibridge.service.ledger.InMemoryLedger.ID;
import static io.smoibridge.service.ledger.InMemoryLedger.PROGRESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.ledger.PageHeader.Kind;
import io.smoibridge.service.time.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a ledger vouches for, by its pages and by how it ends. */
class LedgerProofTest {

    private static final Duration HOUR = Duration.ofHours(1);
    private static final DedupWindow WINDOW = new DedupWindow(HOUR, Duration.ofMinutes(1));
    private static final Uuid OTHER = new Uuid(2, 2);
    private static final long START = Duration.ofDays(1).toMillis();
    private static final long LAST_RETRY = WINDOW.lastRepeat(START);

    private final VirtualTime time = new VirtualTime();
    private final List<String> acceptedLosses = new ArrayList<>();
    private final List<StoredPage> pages = new ArrayList<>();
    private final List<StoredPage> aborted = new ArrayList<>();
    private OffsetAndMetadata commit;
    private boolean pruned;
    private boolean hasRequests = true;

    @BeforeEach
    void begin() {
        advanceTo(START);
    }

    @Test
    void aNewLedgerAndOneWithEveryPageVouchForAllTime() {
        assertVouchesFrom(0);
        write(1, 2, 3);
        commit(3);
        assertVouchesFrom(0);
    }

    @ParameterizedTest
    @CsvSource({"3, 4, ledger-0@2", "1, 4, ledger-0@2"})
    void aMissingPageIsAFlawUntilItsLastRetryAndThenTheFloor(int first, int second, String lost) {
        write(first, second);
        advanceTo(LAST_RETRY - 1);
        assertThat(judge().flaw().lostPage()).isEqualTo(lost);

        advanceTo(LAST_RETRY);

        assertVouchesFrom(LAST_RETRY);
    }

    @Test
    void soItIsForAStandbyThatMetTheGapEarlier() {
        write(1, 3);
        LedgerProof standby = read();
        assertThat(standby.flaw()).isPresent();

        advanceTo(LAST_RETRY);

        assertThat(standby.flaw()).isEmpty();
        assertThat(standby.floor()).isEqualTo(LAST_RETRY);
    }

    @Test
    void acceptingOneLossDoesNotAcceptAnother() {
        write(1, 3, 5);
        acceptedLosses.add("ledger-0@2");
        assertThat(judge().flaw().lostPage()).isEqualTo("ledger-0@4");

        acceptedLosses.add("ledger-0@4");
        assertThat(judge().flaw()).isNull();
    }

    @Test
    void noTimeMakesUpForAPageThatComesTwiceWhateverGapsAreAroundIt() {
        write(1, 3, 3, 5);
        LedgerProof standby = read();

        time.advance(Duration.ofDays(365));

        assertThat(standby.flaw().orElseThrow().until()).isEqualTo(Flaw.UNKNOWN);
    }

    @Test
    void aRecoveryMakesUpOnlyForTheFirstPagesThatWereGoneWhenItRead() {
        write(5);
        pages.add(page(6, new PageHeader(ID, START, Kind.RECOVERED, 4)));
        assertThat(judge().flaw()).isNotNull();

        pages.add(page(7, new PageHeader(ID, START, Kind.RECOVERED, 5)));
        assertThat(judge().flaw()).isNull();
    }

    @Test
    void aLedgerThatTheGroupsCommitDoesNotNameIsRefused() {
        commit = new OffsetAndMetadata(0, CommitMetadata.of(OTHER));
        assertThat(judge().flaw()).isEqualTo(Flaw.REPLACED);

        write(1, 3);
        assertThat(judge().flaw()).as("the flaw that lasts longer").isEqualTo(Flaw.REPLACED);
    }

    @Test
    void withoutACommitAPageOfAnEarlierReleaseMustBelongToThisRequestTopic() {
        pages.add(page(1, null));
        assertVouchesFrom(0);

        Page others = new Page(
                "group", 2, Page.Predecessor.NONE, List.of(), new Progress(OTHER, 0, AnsweredOffsets.below(0)));
        pages.add(StoredPage.of(InMemoryLedger.stored(2, START, others, null)));

        assertThat(judge().flaw()).isEqualTo(Flaw.COPY);
    }

    @Test
    void thePageThatTheGroupHasCommittedMustBeThereIfOnlyAborted() {
        write(1);
        commit(2);
        aborted.add(page(3, serving(START)));
        aborted.add(page(2, serving(START - 1)));
        assertThat(judge().flaw().lostPage()).isEqualTo("ledger-0@2");

        aborted.add(page(2, serving(START)));

        assertVouchesFrom(0);
    }

    @Test
    void onceTheLossOfTheLastPageIsAcceptedNothingEarlierIsSentOrServedAgain() {
        write(1);
        commit(2);
        acceptedLosses.add("ledger-0@2");
        Homes homes = Homes.startingAt(2, 3, 0);

        LedgerEnd.Verdict verdict =
                judge(new Progress(ID, 0, AnsweredOffsets.ofBounds(new long[] {5, 50, 60}), ReadMark.NONE, homes, 0));

        assertThat(verdict.flaw()).isNull();
        assertThat(verdict.floor()).isEqualTo(START + WINDOW.clockSkew().toMillis());
        assertThat(verdict.progress().answered().bounds()).containsExactly(40, 50, 60);
        assertThat(verdict.progress().homes()).isEqualTo(homes);
    }

    @Test
    void aLedgerThatRetentionHasEmptiedVouchesFromTheLastRetryOfTheCommittedPage() {
        pruned = true;
        commit(9);
        advanceTo(LAST_RETRY - 1);
        assertThat(judge().flaw()).isNotNull();

        advanceTo(LAST_RETRY);
        assertVouchesFrom(LAST_RETRY);

        pruned = false;
        assertThat(judge().flaw()).as("emptied by something else").isNotNull();
    }

    @Test
    void whereNothingDatesItsLastPageItVouchesFromNowAndNeedsAnOffsetForAnyRequests() {
        pruned = true;
        assertThat(judge().flaw()).isNotNull();
        hasRequests = false;
        assertVouchesFrom(START);

        hasRequests = true;
        commit = new OffsetAndMetadata(40, CommitMetadata.of(ID));
        assertVouchesFrom(START);
    }

    private void assertVouchesFrom(long floor) {
        assertThat(judge().flaw()).isNull();
        assertThat(judge().floor()).isEqualTo(floor);
    }

    private void advanceTo(long millis) {
        time.advance(Duration.ofMillis(millis - time.millis()));
    }

    private void write(int... numbers) {
        IntStream.of(numbers).forEach(number -> pages.add(page(number, serving(START))));
    }

    private void commit(long page) {
        commit = new OffsetAndMetadata(
                40, new CommitMetadata(ID.toString(), page, START, null, HOUR.toMillis(), 0).text());
    }

    private static PageHeader serving(long writtenAt) {
        return new PageHeader(ID, writtenAt, Kind.SERVING, 0);
    }

    /** Its offset is its number. */
    private static StoredPage page(int number, PageHeader header) {
        Page.Predecessor previous = number == 1 ? Page.Predecessor.NONE : new Page.Predecessor(START, HOUR.toMillis());
        return StoredPage.of(
                InMemoryLedger.stored(number, START, new Page("group", number, previous, List.of(), PROGRESS), header));
    }

    private LedgerProof read() {
        LedgerProof proof = new LedgerProof(
                new TopicPartition("ledger", 0),
                ID,
                new LedgerRules("group", WINDOW, acceptedLosses),
                PartitionCache.Position.EMPTY,
                time);
        pages.forEach(proof::see);
        return proof;
    }

    private LedgerEnd.Verdict judge() {
        return judge(PROGRESS);
    }

    private LedgerEnd.Verdict judge(Progress progress) {
        return new LedgerEnd(9, aborted, commit, ID, pruned, hasRequests)
                .judge(read(), ID, progress, aborted, WINDOW, time.millis());
    }
}
