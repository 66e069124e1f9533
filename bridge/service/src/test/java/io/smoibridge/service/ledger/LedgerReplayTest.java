package io.smoibridge.service.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.Entry.Release;
import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.time.Time;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerReplayTest {
    private static final DedupWindow WINDOW = new DedupWindow(Duration.ofHours(24), Duration.ofHours(1));
    private static final Uuid LEDGER = Uuid.randomUuid();
    private static final Uuid REQUESTS = Uuid.randomUuid();

    private final Map<String, PartitionLedger.ClaimGroup> openIn = new HashMap<>();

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
        apply(replay, 0, page(claim("done"), claim("released"), claim("open")));
        apply(replay, 2, page(outcome("done", 0), new Release("released")));

        RestoredLedger restored = finish(replay, 4, 0);

        assertThat(restored.openClaims()).extracting(Claim::requestId).containsExactly("open");
        assertThat(restored.ledger().cache().find("done")).isNotNull();
        assertThat(restored.ledger().cache().find("released")).isNull();
    }

    @Test
    void anOutcomeThatClosesItsClaimTakesThatClaimsStampWithItsOrigin() {
        ClaimMetadata forwarded = new ClaimMetadata(1, 0, new Digest(2, 3), 7, 4, 5);
        LedgerReplay replay = replay();
        apply(replay, 0, numbered(1, new Claim("id", forwarded, "key", "CMD", "CMD:A=1")));
        apply(replay, 2, numbered(2, new Entry.Conclusion("id", new byte[] {1})));

        assertThat(finish(replay, 4, 0).ledger().cache().find("id").stamp()).isEqualTo(forwarded);
    }

    @Test
    void theCheckpointNeverPassesAnOpenClaim() {
        PartitionLedger ledger = finish(replay(), 10, 0).ledger();
        commit(ledger, 10, claim("slow"));
        commit(ledger, 12, claim("quick"));
        commit(ledger, 14, outcome("quick", 0));
        commit(ledger, 16);
        assertThat(replay().next()).isEqualTo(10);

        commit(ledger, 18, outcome("slow", 0));
        assertThat(replay().next()).isEqualTo(16);
    }

    @Test
    void anOutcomeIsFoundFromTheMomentThatItIsStaged() {
        PartitionLedger ledger = finish(replay(), 0, 0).ledger();
        OutcomeReader reader = new OutcomeReader(ledger, Runnable::run, Runnable::run);
        Runnable assertFound = () -> {
            assertThat(reader.mayHave("id")).isTrue();
            assertThat(reader.find("id").block()).isNotNull();
        };

        ledger.correct(outcome("id", 0));
        assertFound.run();
        PartitionLedger.Update update = ledger.cut(progress(0), 0);
        assertFound.run();
        update.cache(0);
        update.cached(0);
        assertFound.run();
    }

    @Test
    void aReadThatMissedGivesTheOutcomeThatWasCommittedMeanwhileAndADrainWaitsForIt() {
        Queue<Runnable> loop = new ArrayDeque<>();
        List<Object> heard = new ArrayList<>();
        PartitionLedger ledger = finish(replay(), 0, 0).ledger();
        OutcomeReader reader = new OutcomeReader(ledger, Runnable::run, loop::add);
        reader.find("id").subscribe(heard::add);
        reader.whenIdle(() -> heard.add("idle"));
        Outcome meanwhile = outcome("id", 0);

        commit(ledger, 0, claim("id"), meanwhile);
        loop.remove().run();

        assertThat(heard).containsExactly(meanwhile, "idle");
    }

    @Test
    void refusesPagesOfAnotherGroup() {
        assertThatThrownBy(() -> apply(replay(), 0, new Page("other", List.of(claim("id")), null)))
                .isInstanceOf(LedgerException.class)
                .hasMessageContaining("'other'");
    }

    @Test
    void theLedgerOutranksTheGroupsOffsetExceptForATopicMadeAnew() {
        LedgerReplay replay = replay();
        assertThat(finish(replay, 0, 40).answered(REQUESTS).firstOpen()).isEqualTo(40);

        apply(replay, 0, page());
        assertThat(finish(replay, 1, 40).answered(REQUESTS).firstOpen()).isEqualTo(9);
        assertThat(finish(replay, 1, 40).answered(Uuid.randomUuid()).firstOpen())
                .isZero();
    }

    @Test
    void anOffsetThatComesTwiceInOneReadShowsThatKafkaHasGoneBack() {
        LedgerReplay replay = replay();
        apply(replay, 4, page());

        assertThatThrownBy(() -> apply(replay, 4, page(claim("id")))).isInstanceOf(StaleCacheException.class);
    }

    @Test
    void aRecoveryLearnsWhereThePagesBeginWhichClaimsEndedAndWhenTheLastRecoveryDid() {
        List<Claim> concluded = new ArrayList<>();
        LedgerReplay replay = replay();
        replay.onConcluded((claim, outcome) -> concluded.add(claim));

        replay.apply(InMemoryLedger.stored(
                4, 7, page(claim("id")), new PageHeader(LEDGER, 7, PageHeader.Kind.RECOVERED, 4)));
        apply(replay, 6, page(outcome("id", 0)));

        assertThat(replay.firstRead()).isEqualTo(4);
        assertThat(concluded).containsExactly(claim("id"));
        assertThat(replay.recoveredAt()).isEqualTo(7);
    }

    private LedgerReplay replay() {
        LedgerReplay replay = new LedgerReplay(
                new TopicPartition("ledger", 0),
                LEDGER,
                cache.open(LEDGER, 0),
                new LedgerRules("group", WINDOW, List.of()),
                Time.SYSTEM);
        replay.beginRead();
        return replay;
    }

    private static void apply(LedgerReplay replay, long offset, Page page) {
        replay.apply(InMemoryLedger.stored(offset, 0, page, null));
    }

    private static RestoredLedger finish(LedgerReplay replay, long end, long committed) {
        return replay.finish(new LedgerEnd(end, List.of(), new OffsetAndMetadata(committed), REQUESTS, false, true), 0);
    }

    private void commit(PartitionLedger ledger, long pageOffset, Entry... entries) {
        for (Entry entry : entries) {
            if (entry instanceof Claim claim) {
                ledger.claim(claim);
                openIn.put(claim.requestId(), ledger.newClaims());
            } else {
                ledger.endClaim(openIn.remove(entry.requestId()), entry);
            }
        }
        PartitionLedger.Update update = ledger.cut(progress(0), 0);
        update.cache(pageOffset);
        update.cached(pageOffset);
    }

    private static Page numbered(long number, Entry entry) {
        return new Page("group", number, Page.Predecessor.NONE, List.of(entry), progress(0));
    }

    private static Page page(Entry... entries) {
        return new Page("group", List.of(entries), progress(0));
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

    private static ClaimMetadata stamp(long claimedAt) {
        return new ClaimMetadata(1, claimedAt, new Digest(2, 3), 4, 5);
    }
}
