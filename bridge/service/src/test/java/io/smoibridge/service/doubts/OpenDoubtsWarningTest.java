package io.smoibridge.service.doubts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OpenDoubtsWarningTest {
    private final List<String> warnings = new ArrayList<>();
    private final OpenDoubtsWarning warning = new OpenDoubtsWarning(warnings::add);
    private long now;

    @Test
    void aBurstDrawsOneWarningWithItsWholeCount() {
        IntStream.rangeClosed(1, 200).forEach(open -> observe(open, Duration.ofMillis(10)));
        observe(200, OpenDoubtsWarning.QUIET);
        observe(200, Duration.ofDays(1));
        observe(150, Duration.ofDays(1));

        assertThat(warnings).singleElement().asString().startsWith("200 writes are in doubt");
    }

    @Test
    void aCountThatKeepsRisingIsReportedEveryTenMinutes() {
        IntStream.rangeClosed(1, 1_000).forEach(open -> observe(open, Duration.ofSeconds(1)));

        assertThat(warnings).extracting(text -> text.split(" ", -1)[0]).containsExactly("31", "631");
    }

    @Test
    void aDoubtThatIsSettledAtOnceDrawsNone() {
        observe(1, Duration.ZERO);
        observe(0, Duration.ofSeconds(1));
        observe(0, Duration.ofDays(1));

        assertThat(warnings).isEmpty();
        assertThat(warning.isPending()).isFalse();
    }

    private void observe(int open, Duration later) {
        now += later.toNanos();
        warning.observe(open, now);
    }
}
