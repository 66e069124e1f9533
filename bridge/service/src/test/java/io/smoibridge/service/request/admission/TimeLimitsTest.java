package io.smoibridge.service.request.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.time.VirtualTime;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TimeLimitsTest {

    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final long NOW = 1_000 * HOUR;

    @Test
    void takesWritesDatedWithinTheWindowAndTheSkew() {
        limits(NOW, 24, 0).checkWrite(NOW - 24 * HOUR);
        limits(NOW, 24, 0).checkWrite(NOW + HOUR);

        assertThatThrownBy(() -> limits(NOW, 24, 0).checkWrite(NOW - 24 * HOUR - 1))
                .hasMessageContaining("dedup-window");
        assertThatThrownBy(() -> limits(NOW, 24, 0).checkWrite(NOW + HOUR + 1)).hasMessageContaining("clock-skew");
    }

    @Test
    void aLongerWindowDoesNotReachBackIntoWhatWasPruned() {
        TimeLimits before = limits(NOW, 1, 0);
        before.checkWrite(NOW);

        TimeLimits after = limits(NOW, 24, before.floor());

        after.checkWrite(NOW - HOUR);
        assertThatThrownBy(() -> after.checkWrite(NOW - 2 * HOUR)).hasMessageContaining("dedup-window");
    }

    @Test
    void aProducersFastClockDoesNotRaiseTheFloor() {
        TimeLimits limits = limits(NOW, 24, 0);
        limits.checkWrite(NOW + HOUR);

        assertThat(limits.floor()).isEqualTo(NOW - 24 * HOUR);
    }

    @Test
    void aWriteWithNoTimestampIsToldSoAndNotDated1969() {
        assertThatThrownBy(() -> limits(NOW, 24, 0).checkWrite(-1))
                .hasMessageContainingAll("no timestamp", "LogAppendTime")
                .hasMessageNotContaining("1969");
    }

    @Test
    void anOldTimestampNamesTheMendForCallersThatStampAnEventsTime() {
        assertThatThrownBy(() -> limits(NOW, 24, 0).checkWrite(NOW - 25 * HOUR))
                .hasMessageContainingAll("message.timestamp.type=LogAppendTime", "check before you resend");
    }

    private static TimeLimits limits(long now, int windowHours, long floor) {
        VirtualTime time = new VirtualTime();
        time.advance(Duration.ofMillis(now));
        return new TimeLimits(time, new DedupWindow(Duration.ofHours(windowHours), Duration.ofHours(1)), floor);
    }
}
