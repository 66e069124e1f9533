package io.smoibridge.service.forwarding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.ledger.Digest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordKeysTest {

    private static final Request BATCH =
            new Request("id", "MODI PPS BALANCE", Map.of("MSISDN", List.of("139", "140")), null, false);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"schema\":{\"type\":\"string\"},\"payload\":\"order-7\"}",
                "\0\0\0\0\1\"order-7\"",
                "\0\0\0\0\1\16order-7"
            })
    void aWrappedKeyThatIsNoMsisdnHasTheHomeAndTheDigestOfThePlainOne(String wrapped) {
        byte[] key = wrapped.getBytes(UTF_8);
        byte[] plain = "order-7".getBytes(UTF_8);

        assertThat(RecordKeys.homeHash(key)).isEqualTo(RecordKeys.homeHash(plain));
        assertThat(RecordKeys.digest(key, BATCH)).isEqualTo(Digest.of(plain, BATCH));
        assertThat(RecordKeys.hasContent(key, BATCH, Digest.of(key, BATCH))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "\"\"",
                "\"open",
                "shut\"",
                "{\"id\":7}",
                "\0\0\0\0\1\0",
                "\0\0\0\0\1order-7",
                "1234\1\16order-7"
            })
    void aKeyThatOnlyResemblesAWrappedOneIsItsOwnContent(String key) {
        assertThat(RecordKeys.unquoted(key.getBytes(UTF_8))).isEqualTo(key.getBytes(UTF_8));
    }

    @Test
    void aRepeatIsKnownWithQuotesOrWithoutButNotUnderAnotherKey() {
        byte[] plain = "order-7".getBytes(UTF_8);
        byte[] quoted = "\"order-7\"".getBytes(UTF_8);

        assertThat(RecordKeys.hasContent(plain, BATCH, RecordKeys.digest(quoted, BATCH)))
                .isTrue();
        assertThat(RecordKeys.hasContent(quoted, BATCH, RecordKeys.digest(plain, BATCH)))
                .isTrue();
        assertThat(RecordKeys.hasContent("order-8".getBytes(UTF_8), BATCH, RecordKeys.digest(plain, BATCH)))
                .isFalse();
    }
}
