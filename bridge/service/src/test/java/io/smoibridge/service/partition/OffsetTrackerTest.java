package io.smoibridge.service.partition;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.ReadMark;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class OffsetTrackerTest {

    @Test
    void commitsUpToTheFirstOpenOffsetAndRemembersThoseBehindIt() {
        OffsetTracker tracker = new OffsetTracker(AnsweredOffsets.below(5), ReadMark.NONE);
        OffsetTracker.Open held = tracker.open(5);
        for (long offset = 6; offset <= 50; offset++) {
            tracker.answer(tracker.open(offset));
        }
        assertThat(tracker.snapshot().bounds()).containsExactly(5, 6, 51);

        tracker.answer(held);
        assertThat(tracker.snapshot().bounds()).containsExactly(51);
    }

    @Test
    void passesGapsAndTrailingMarkers() {
        OffsetTracker tracker = new OffsetTracker(AnsweredOffsets.below(0), ReadMark.NONE);
        tracker.answer(tracker.open(3));
        tracker.answer(tracker.open(9));
        tracker.advanceTo(12, 0);

        assertThat(tracker.snapshot().firstOpen()).isEqualTo(12);
    }

    @Test
    void aRecordWithALaterEpochBelowTheMarkIsNewThoughItsOffsetWasAnswered() {
        OffsetTracker tracker = new OffsetTracker(AnsweredOffsets.ofBounds(new long[] {5, 6, 20}), new ReadMark(20, 3));
        assertThat(tracker.rewindIfRewritten(5, 3)).isZero();
        tracker.answer(tracker.open(5));
        assertThat(tracker.open(6)).isNull();

        assertThat(tracker.rewindIfRewritten(7, 4)).isEqualTo(13);

        assertThat(tracker.open(7)).isNotNull();
        assertThat(tracker.snapshot().bounds()).containsExactly(7);
    }

    @Test
    void theAnswerToALostRecordDoesNotCountForTheOneThatTookItsOffset() {
        OffsetTracker tracker = new OffsetTracker(AnsweredOffsets.below(0), ReadMark.NONE);
        OffsetTracker.Open lost = tracker.open(0);
        tracker.advanceTo(1, 0);
        tracker.rewindIfRewritten(0, 1);
        tracker.open(0);

        tracker.answer(lost);

        assertThat(tracker.size()).isOne();
        assertThat(tracker.snapshot().firstOpen()).isZero();
    }

    @Property(tries = 200, seed = "11")
    void aChainOfOwnersAnswersEachRecordOnce(@ForAll long seed) {
        Random random = new Random(seed);
        long[] log =
                LongStream.range(0, 300).filter(offset -> random.nextInt(5) > 0).toArray();
        List<Long> answered = new ArrayList<>();

        AnsweredOffsets inherited = AnsweredOffsets.below(0);
        for (int ownersLeft = 6; ownersLeft >= 0; ownersLeft--) {
            OffsetTracker tracker = new OffsetTracker(inherited, ReadMark.NONE);
            long readsUpTo = ownersLeft == 0 ? 300 : random.nextInt(300);
            for (long offset : log) {
                OffsetTracker.Open open = offset < readsUpTo ? tracker.open(offset) : null;
                if (open != null && (ownersLeft == 0 || random.nextBoolean())) {
                    tracker.answer(open);
                    answered.add(offset);
                }
            }
            inherited = AnsweredOffsets.ofBounds(tracker.snapshot().bounds());
        }

        assertThat(answered.stream().mapToLong(offset -> offset).sorted().toArray())
                .isEqualTo(log);
        assertThat(inherited.bounds()).hasSize(1);
    }
}
