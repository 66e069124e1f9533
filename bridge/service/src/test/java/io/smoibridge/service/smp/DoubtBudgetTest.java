package io.smoibridge.service.smp;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.smp.LimiterRig.Answer;
import io.smoibridge.service.smp.LimiterRig.End;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On default settings, with a backlog that never ends. */
class DoubtBudgetTest {
    private static final Answer KNOWN = new Answer(End.KNOWN, Duration.ofMillis(200));
    private static final Answer REFUSED_AT_ONCE = new Answer(End.UNKNOWN, Duration.ofMillis(1));
    private static final Answer IGNORED = new Answer(End.KNOWN, Duration.ofHours(1));

    private final LimiterRig rig = new LimiterRig();

    @ParameterizedTest
    @CsvSource({"2, false", "2, true", "10, false", "10, true", "100, false", "100, true"})
    void anSmpThatFailsSomeWritesIsSoonDownToTrialsAndFullSpeedReturnsWhenItIsWell(int oneIn, boolean silently) {
        rig.smp = () -> KNOWN;
        rig.backlog().run(4);
        double fullSpeed = rig.run(2);

        rig.smp = () -> rig.sentAt.size() % oneIn != 0 ? KNOWN : silently ? IGNORED : REFUSED_AT_ONCE;
        rig.run(300);
        int atFirst = rig.unknown;
        rig.run(240);

        assertThat(atFirst).isLessThan(3 * 256);
        assertThat(rig.unknown - atFirst).isLessThanOrEqualTo(11);
        rig.smp = () -> KNOWN;
        rig.run(120);
        assertThat(rig.run(2)).isGreaterThan(0.85 * fullSpeed);
    }

    @Test
    void aRareDoubtCostsLittleSpeed() {
        rig.smp = () -> KNOWN;
        rig.backlog().run(4);
        double fullSpeed = rig.run(2);

        rig.smp = () -> rig.sentAt.size() % 10_000 == 0 ? REFUSED_AT_ONCE : KNOWN;

        assertThat(rig.run(60)).isGreaterThan(0.85 * fullSpeed);
        assertThat(rig.unknown).isPositive();
        assertThat(rig.breaker.opening()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void anSmpThatBearsOnlySoManyWritesInASessionCostsNoMoreDoubtsAsTheBacklogIsServed(int most) {
        rig.smp = () -> rig.inFlight > 8 * most ? REFUSED_AT_ONCE : KNOWN;
        rig.backlog().run(120);
        int atFirst = rig.unknown;

        assertThat(rig.run(600)).isGreaterThan(0.85 * 8 * most * 5);
        assertThat(rig.unknown).isEqualTo(atFirst).isLessThan(3 * 256);
        assertThat(rig.transactionsPerSession).isEqualTo(most);
    }

    @Test
    void noWriteMeetsAnotherInItsSessionUntilReadsHaveShownThatTheSmpAllowsIt() {
        rig.probesFailInOverlap = true;
        rig.smp = () -> rig.inFlight > 8 ? IGNORED : KNOWN;

        assertThat(rig.backlog().run(300)).isGreaterThan(35);
        assertThat(rig.unknown).isZero();

        rig.probesFailInOverlap = false;
        rig.smp = () -> KNOWN;
        rig.run(300);
        assertThat(rig.run(2)).isGreaterThan(1_000);
    }

    @Test
    void aQuietBridgeAsksNothingOfItsOwn() {
        rig.trickle("route", Duration.ofMillis(20));

        assertThat(rig.run(10)).isGreaterThan(45);
        assertThat(rig.probes).isZero();
    }
}
