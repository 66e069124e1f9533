package io.smoibridge.harness.load.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smoibridge.harness.load.Traffic;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MixTest {
    private static final int DRAWS = 40_000;

    @Test
    void commandsComeInTheirProportions() {
        Map<String, Long> counts = draw("query=6, TOP-UP=3,validity", keys(10, 0), Request::getCommand);

        assertThat(counts.get(Requests.QUERY)).isCloseTo(24_000L, withinPercentage(5));
        assertThat(counts.get(Requests.TOP_UP)).isCloseTo(12_000L, withinPercentage(5));
        assertThat(counts.get("MODI PPS VALIDITY")).isCloseTo(4_000L, withinPercentage(5));
    }

    @Test
    void aWriteWithNoWeightIsNeverSent() {
        assertThat(Mix.parse("query,top-up=0").hasWrites()).isFalse();
        assertThat(draw("query,top-up=0", keys(10, 0), Request::getCommand)).containsOnlyKeys(Requests.QUERY);
    }

    @ParameterizedTest
    @CsvSource({"0, 0.1", "1, 0.289", "2, 0.55"})
    void skewGivesTheFirstKeyItsStatedShareAndLeavesNoneOut(double skew, double share) {
        Map<String, Long> counts = draw("query", keys(10, skew), Requests::keyOf);

        assertThat(keys(10, skew).topShare()).isCloseTo(share, withinPercentage(1));
        assertThat((double) counts.get("0") / DRAWS).isCloseTo(share, withinPercentage(5));
        assertThat(counts).hasSize(10);
    }

    private static Keys keys(int count, double skew) {
        return new Keys(count, Integer::toString, skew);
    }

    private static Map<String, Long> draw(String mix, Keys keys, Function<Request, String> by) {
        Traffic traffic = Mix.parse(mix).over(keys, 1);
        return IntStream.range(0, DRAWS)
                .mapToObj(n -> traffic.next("id", n))
                .collect(Collectors.groupingBy(by, Collectors.counting()));
    }
}
