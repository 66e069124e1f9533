package io.smoibridge.service.smp;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.doubts.SmpLogReader;
import io.smoibridge.service.smp.LimiterRig.Answer;
import io.smoibridge.service.smp.LimiterRig.End;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PauseTest {
    private final LimiterRig rig = new LimiterRig();

    @Test
    void commandsInFlightFinishAndNothingIsSentThatWasOnlyClaimed() {
        Random random = new Random(1);
        rig.commit = () -> Duration.ofMillis(5 + random.nextInt(20));
        rig.backlog().run(2);
        int sent = rig.sentAt.size();
        assertThat(rig.limiter.granted()).isGreaterThan(rig.inFlight);

        rig.reload("paused: true");
        rig.run(60);

        assertThat(rig.sentAt).hasSize(sent);
        assertThat(rig.known).isEqualTo(sent);
        assertThat(rig.limiter.granted()).isZero();
        rig.reload();
        assertThat(rig.run(2)).isGreaterThan(1_000);
    }

    @Test
    void aQuestionToTheLogWaitsToo() {
        List<Permit> granted = new ArrayList<>();
        rig.reload("paused: true");
        rig.limiter.lane(SmpLogReader.LANE).acquire(granted::add, false);
        assertThat(granted).isEmpty();

        rig.reload();
        assertThat(granted).hasSize(1);
    }

    @Test
    void anOpenBreakerDoesNotProbeAndRisksNoWriteForTheTimeThatHasPassed() {
        rig.smp = () -> new Answer(End.UNKNOWN, Duration.ofMillis(1));
        rig.probeResult = Probe.Result.SICK;
        rig.backlog().run(1);
        int probes = rig.probes;
        int unknown = rig.unknown;

        rig.reload("paused: true");
        rig.run(600);
        assertThat(rig.probes).isEqualTo(probes);

        rig.reload();
        rig.run(60);
        assertThat(rig.probes).isGreaterThan(probes);
        assertThat(rig.unknown).isEqualTo(unknown);
    }
}
