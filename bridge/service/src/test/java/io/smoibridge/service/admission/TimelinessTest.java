package io.smoibridge.service.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.ledger.Window;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;

class TimelinessTest {

    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final long NOW = 1_000 * HOUR;

    @Test
    void takesWritesDatedWithinTheWindowAndTheSkew() {
        timeliness(NOW, 24, 0).checkWrite(NOW - 24 * HOUR);
        timeliness(NOW, 24, 0).checkWrite(NOW + HOUR);

        assertThatThrownBy(() -> timeliness(NOW, 24, 0).checkWrite(NOW - 24 * HOUR - 1))
                .hasMessageContaining("dedup-window");
        assertThatThrownBy(() -> timeliness(NOW, 24, 0).checkWrite(NOW + HOUR + 1))
                .hasMessageContaining("clock-skew");
    }

    @Test
    void aLongerWindowDoesNotReachBackIntoWhatWasPruned() {
        Timeliness before = timeliness(NOW, 1, 0);
        before.checkWrite(NOW);

        Timeliness after = timeliness(NOW, 24, before.floor());

        after.checkWrite(NOW - HOUR);
        assertThatThrownBy(() -> after.checkWrite(NOW - 2 * HOUR)).hasMessageContaining("dedup-window");
    }

    @Test
    void aProducersFastClockDoesNotRaiseTheFloor() {
        Timeliness timeliness = timeliness(NOW, 24, 0);
        timeliness.checkWrite(NOW + HOUR);

        assertThat(timeliness.floor()).isEqualTo(NOW - 24 * HOUR);
    }

    private static Timeliness timeliness(long now, int windowHours, long floor) {
        Clock clock = Clock.fixed(Instant.ofEpochMilli(now), ZoneOffset.UTC);
        return new Timeliness(clock, new Window(Duration.ofHours(windowHours), Duration.ofHours(1)), floor);
    }
}
