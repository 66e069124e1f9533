package io.smoibridge.harness.load;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TimelineTest {
    private final Timeline timeline = new Timeline();

    @Test
    void aSlowReplyOfTheWarmUpDoesNotShowAmongMeasuredOnes() {
        timeline.add(900, true, false);
        timeline.add(100, false, false);

        assertThat(timeline.cut(1_000_000, 2, 0)).isEqualTo(new Sample(1, 2, 2, 0, 0, 0.1, 0.1, 0.1, false));
    }

    @Test
    void theLastMomentsOfARunJoinItsLastSample() {
        timeline.add(100, false, false);
        timeline.cut(1_000_000, 5, 4);
        timeline.add(900, false, true);
        timeline.extend(1_250_000, 5, 3);

        assertThat(timeline.samples()).containsExactly(new Sample(1.25, 4, 1.6, 0.8, 3, 0.1, 0.9, 0.9, false));
    }
}
