package io.smoibridge.service.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Request;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DigestTest {

    @Test
    void orderOfParametersNumberFormAndDeadlineAreNoContent() {
        Request retry = request("B", "500", "A", "x");
        retry.setDeadline(Instant.EPOCH);
        retry.setStream(true);

        assertThat(digest("key", retry)).isEqualTo(digest("key", request("A", "x", "B", 500L)));
    }

    @Test
    void anyOtherKeyNameValueOrShapeIsOtherContent() {
        assertThat(List.of(
                        digest("key", request("A", "12")),
                        digest("other", request("A", "12")),
                        digest("key", request("A1", "2")),
                        digest("key", request("A", "012")),
                        digest("key", request("A", "1&2")),
                        digest("key", request("A", List.of("1", "2"))),
                        digest("key", request("A", new Range("1", "2")))))
                .doesNotHaveDuplicates();
    }

    /** Ledgers hold these digests. The expected value is from sha256sum. */
    @Test
    void theCanonicalFormNeverChanges() {
        assertThat(digest("key", request("A", 7L))).isEqualTo(new Digest(0xe1db2f2eafe09119L, 0x531b76d5648cfeddL));
    }

    private static Digest digest(String key, Request request) {
        return Digest.of(key.getBytes(UTF_8), request);
    }

    private static Request request(Object... namesAndValues) {
        Map<String, Object> params = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            params.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return new Request("id", "CMD", params, null, false);
    }
}
