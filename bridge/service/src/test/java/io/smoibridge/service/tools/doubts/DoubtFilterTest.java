package io.smoibridge.service.tools.doubts;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Source;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class DoubtFilterTest {
    private static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");

    private final DoubtFilter filter = new DoubtFilter(
            List.of(DoubtState.OPEN),
            List.of("link-lost"),
            List.of("modi  pps balance"),
            List.of("139"),
            NOON,
            NOON.plusSeconds(1));

    @Test
    void aDoubtMustPassEveryPart() {
        assertThat(filter)
                .accepts(doubt().build())
                .rejects(
                        doubt().setState(DoubtState.APPLIED).build(),
                        doubt().setCause("TIMEOUT").build(),
                        doubt().setCommand("MODI PPS VALIDITY").build(),
                        doubt().setKey("1390").build(),
                        doubt().setKey(null).build(),
                        doubt().setSentAt(NOON.minusMillis(1)).build(),
                        doubt().setSentAt(NOON.plusSeconds(1)).build());
    }

    private static Doubt.Builder doubt() {
        return Doubt.newBuilder()
                .setRequestId("a")
                .setSource(new Source("r", 0, 0L))
                .setKey("139")
                .setCommand("MODI PPS BALANCE")
                .setSent("")
                .setSentAt(NOON)
                .setCause("LINK_LOST")
                .setState(DoubtState.OPEN);
    }
}
