package io.smoibridge.harness.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaceTest {
    @ParameterizedTest
    @CsvSource({"100, 100", "100, 5000", "5000, 1"})
    void eachSecondHoldsAsManyRequestsAsItsRate(double from, double to) {
        Pace.OpenLoop pace = new Pace.OpenLoop(from, to);
        int[] perSecond = new int[12];

        for (long sequence = 0; sequence < pace.count(2, 10); sequence++) {
            perSecond[(int) pace.due(sequence, 2, 10)]++;
        }

        for (int second = 0; second < perSecond.length; second++) {
            double rate = second < 2 ? from : from + (to - from) * (second - 1.5) / 10;
            assertThat((double) perSecond[second]).isCloseTo(rate, within(1.0));
        }
    }
}
