package io.smoibridge.service.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AnsweredOffsetsTest {

    private final AnsweredOffsets answered = AnsweredOffsets.ofBounds(new long[] {2, 4, 6, 8, 9});

    @Test
    void eachRangeIncludesItsBeginningAndNotItsEnd() {
        assertThat(LongStream.range(0, 12).filter(answered::contains)).containsExactly(0L, 1L, 4L, 5L, 8L);
    }

    @Test
    void aCutKeepsWhatLiesBelowIt() {
        assertThat(answered.cutAt(5).bounds()).containsExactly(2, 4, 5);
    }

    @Test
    void theOpenOffsetsOfARangeAreCounted() {
        assertThat(answered.countOpen(1, 11)).isEqualTo(6);
        assertThat(answered.countOpen(5, 7)).isOne();
    }
}
