package io.smoibridge.service.tools.find;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QueryTest {

    @ParameterizedTest
    @ValueSource(
            strings = {"139", "\"139\"", "{\"schema\":{\"type\":\"string\"},\"payload\":\"139\"}", "\0\0\0\0\1\"139\""})
    void aKeyIsFoundInEverySpellingThatTheBridgeTakesForIt(String spelling) {
        Query query = new Query(null, "139", Instant.EPOCH, Instant.MAX, List.of(), false);

        assertThat(query.keyFilter())
                .accepts(spelling.getBytes(UTF_8))
                .rejects(spelling.replace("139", "1390").getBytes(UTF_8));
    }
}
