package io.smoibridge.service.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckedClockTest implements Time {

    private static final Duration TOLERANCE = Duration.ofMinutes(5);

    private final VirtualTime brokers = new VirtualTime();
    private Duration error = Duration.ZERO;
    private final CheckedClock clock =
            new CheckedClock(this, TOLERANCE, () -> CompletableFuture.completedFuture(brokers.millis()));

    @ParameterizedTest
    @ValueSource(ints = {30, -30})
    void aClockThatIsWrongFromTheStartHoldsRequestsUntilItIsMended(int days) {
        error = Duration.ofDays(days);

        CompletableFuture<Void> agreed = clock.awaitAgreement(brokers.thread()).toFuture();
        brokers.advance(Duration.ofMinutes(1));

        assertThat(agreed).isNotDone();
        assertThat(clock.problem().orElseThrow()).contains("2,592,000 s " + (days > 0 ? "ahead of" : "behind"));
        error = Duration.ZERO;
        brokers.advance(Duration.ofSeconds(2));
        assertThat(agreed).isCompleted();
        assertThat(clock.millis()).isEqualTo(brokers.millis());
    }

    @Test
    void aJumpShowsAtOnceAndDatesNothing() {
        clock.observe(brokers.millis(), clock.nanoTime());

        error = Duration.ofDays(30);
        brokers.advance(Duration.ofSeconds(1));

        assertThat(clock.agrees()).isFalse();
        assertThat(clock.millis()).isEqualTo(brokers.millis());
    }

    @Test
    void aStepBackWithinTheToleranceIsAProblemUntilItIsMadeUpAndHoldsNoRequest() {
        brokers.advance(Duration.ofDays(1));
        clock.observe(brokers.millis(), clock.nanoTime());
        clock.watchForSteps();

        error = Duration.ofSeconds(-1);
        assertThat(clock.problem()).isEmpty();
        error = Duration.ofMinutes(-2);
        clock.watchForSteps();

        assertThat(clock.problem()).get().asString().contains("stepped back", "120 s");
        assertThat(clock.agrees()).isTrue();
        assertThat(clock.awaitAgreement(brokers.thread()).toFuture()).isCompleted();
        brokers.advance(Duration.ofSeconds(110));
        assertThat(clock.problem()).isPresent();
        brokers.advance(Duration.ofSeconds(10));
        assertThat(clock.problem()).isEmpty();
    }

    @Test
    void aSlowAnswerIsNotTakenForAWrongClock() {
        long askedAt = clock.nanoTime();
        long read = brokers.millis();
        brokers.advance(Duration.ofHours(1));

        clock.observe(read, askedAt);

        assertThat(clock.agrees()).isTrue();
    }

    @Override
    public long nanoTime() {
        return brokers.nanoTime();
    }

    @Override
    public Instant now() {
        return brokers.now().plus(error);
    }
}
