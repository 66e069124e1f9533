package io.smoibridge.service.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class GlobsTest {
    @Test
    void matchesAsTheEquivalentRegexDoes() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            String pattern = word(random, "aB.*?");
            String text = word(random, "Ab.");
            String regex =
                    "(?i)" + pattern.replace(".", "\\.").replace("?", ".").replace("*", ".*");

            assertThat(Globs.of(pattern).matches(text))
                    .as("%s on %s", pattern, text)
                    .isEqualTo(text.matches(regex));
        }
    }

    @Test
    void noPatternsMatchNothing() {
        assertThat(Globs.of().matches("")).isFalse();
    }

    private static String word(Random random, String letters) {
        StringBuilder word = new StringBuilder();
        random.ints(random.nextInt(7), 0, letters.length()).forEach(i -> word.append(letters.charAt(i)));
        return word.toString();
    }
}
