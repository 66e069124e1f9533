package io.smoibridge.codec.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingTest {
    @ParameterizedTest
    @CsvSource({"INCREMENT, INCRMENT", "msidsn, MSISDN", "flg, FLAG", "FN2, FN2", "fn, FN1", "AMOUNT,", "X,"})
    void suggestsTheNearestNameOnlyIfItIsClose(String typed, String meant) {
        assertThat(Spelling.nearest(typed, List.of("MSISDN", "INCRMENT", "FLAG", "FN1", "FN2"))
                        .orElse(null))
                .isEqualTo(meant);
    }
}
