package io.smoibridge.service.smp;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.smp.LimiterRig.Answer;
import io.smoibridge.service.smp.LimiterRig.End;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CircuitBreakerTest {

    private static final Answer HEALTHY = new Answer(End.KNOWN, Duration.ofMillis(200));

    private final LimiterRig rig = new LimiterRig();

    static Stream<Arguments> sicknesses() {
        List<Answer> answers = List.of(
                new Answer(End.UNKNOWN, Duration.ofMillis(1)),
                new Answer(End.KNOWN, Duration.ofHours(1)),
                new Answer(End.BUSY, Duration.ofMillis(1)));
        return answers.stream()
                .flatMap(answer -> Stream.of(Probe.Result.values()).map(probe -> Arguments.of(answer, probe)));
    }

    @ParameterizedTest
    @MethodSource("sicknesses")
    void fiveSickMinutesCostWhatWasInFlightAndAFewTrialsAndFullSpeedReturnsWithin30Seconds(
            Answer sick, Probe.Result probe) {
        rig.smp = () -> HEALTHY;
        rig.backlog().run(4);
        double fullSpeed = rig.run(2);
        int sentBefore = rig.sentAt.size();

        rig.smp = () -> sick;
        rig.probeResult = probe;
        rig.run(300);
        assertThat(rig.breaker.problem()).isPresent();
        assertThat(rig.unknown).isLessThanOrEqualTo(256 + 20);
        assertThat(rig.sentAt.size() - sentBefore).isLessThan(4 * 256);

        rig.smp = () -> HEALTHY;
        rig.probeResult = Probe.Result.GO_AHEAD;
        rig.run(28);
        assertThat(rig.run(2)).isGreaterThan(0.85 * fullSpeed);
        assertThat(rig.breaker.problem()).isEmpty();
    }

    @Test
    void whileTheProbeFailsNoWriteIsRiskedForTwoMinutes() {
        rig.smp = () -> new Answer(End.UNKNOWN, Duration.ofMillis(1));
        rig.probeResult = Probe.Result.SICK;
        rig.backlog().run(1);
        int atFirst = rig.unknown;

        rig.run(115);
        assertThat(rig.unknown).isEqualTo(atFirst);
        rig.run(10);
        assertThat(rig.unknown).isEqualTo(atFirst + 1);
    }

    @Test
    void failuresAmongSuccessesAreNoRunThoughTheyComeBackFirst() {
        rig.smp = () -> HEALTHY;
        rig.backlog().run(4);
        int sent = rig.sentAt.size();
        rig.smp = () -> rig.sentAt.size() % 10 == 0 && rig.sentAt.size() < sent + 200
                ? new Answer(End.UNKNOWN, Duration.ofMillis(1))
                : HEALTHY;
        rig.run(10);

        assertThat(rig.unknown).isGreaterThan(10);
        assertThat(rig.breaker.opening()).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"GO_AHEAD", "UNCLEAR", "SICK"})
    void anEndpointThatStaysSickIsLeftWithinTenSeconds(Probe.Result probe) {
        rig.probeResult = probe;
        rig.smp = () -> rig.failOvers == 0 ? new Answer(End.UNKNOWN, Duration.ofMillis(1)) : HEALTHY;

        rig.backlog().run(10);

        assertThat(rig.failOvers).isOne();
    }
}
