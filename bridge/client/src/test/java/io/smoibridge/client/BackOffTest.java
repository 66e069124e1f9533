package io.smoibridge.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackOffTest {
    private static final long SECOND = Duration.ofSeconds(1).toNanos();
    private final LoginThrottle throttle = new LoginThrottle(Duration.ofSeconds(16), 0);

    @Test
    void loginsRunTogetherOnlyJustAfterASuccess() {
        assertThat(throttle.allows(0, 0, 1)).isFalse();
        throttle.succeeded(0, 1);
        assertThat(throttle.allows(SECOND, 1, 5)).isTrue();

        // The password may have changed since.
        assertThat(throttle.allows(60 * SECOND, 0, 0)).isTrue();
        assertThat(throttle.allows(60 * SECOND, 0, 1)).isFalse();
    }

    @Test
    void aChangedPasswordIsNotTriedAgainForEachSessionThatIsLost() {
        throttle.succeeded(0, 8);

        assertThat(throttle.refused(60 * SECOND, 7, 3)).isEqualTo(LoginThrottle.Refusal.DENIED);
        assertThat(throttle.allows(61 * SECOND, 6, 0)).isFalse();
    }

    @Test
    void thePauseAfterARefusalDoublesUpToSixteenTimes() {
        long now = 0;
        for (long pause : new long[] {16, 32, 64, 128, 256, 256}) {
            throttle.refused(now, 0, 3);
            assertThat(throttle.allows(now + (pause - 1) * SECOND, 0, 0)).isFalse();
            now += pause * SECOND * 5 / 4;
            assertThat(throttle.allows(now, 0, 0)).isTrue();
        }
    }

    @Test
    void endlessClashesCountAsRefusals() {
        assertThat(Stream.generate(() -> throttle.refused(0, 0, 5).name()).limit(4))
                .containsExactly("CLASH", "CLASH", "CLASH", "DENIED");
    }

    @Test
    void reconnectsBackOffWithJitterUpToFiveSeconds() {
        Endpoint endpoint = Endpoint.parse("smp:1");
        Failover failover = new Failover(List.of(endpoint), 0);
        List<Long> pauses = new ArrayList<>();
        for (long now = 0; pauses.size() < 30; ) {
            long failedAt = now;
            failover.failed(endpoint, now);
            while (!failover.mayDial(now)) {
                now += 1_000_000;
            }
            pauses.add((now - failedAt) / 1_000_000);
        }

        assertThat(pauses.get(0)).isBetween(50L, 100L);
        assertThat(pauses.subList(6, 30)).allMatch(pause -> pause >= 2500 && pause <= 5000);
        assertThat(Set.copyOf(pauses.subList(6, 30))).hasSizeGreaterThan(10);
    }
}
