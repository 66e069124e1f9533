package io.smoibridge.tests.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.load.CommandFigures;
import io.smoibridge.harness.load.Counts;
import io.smoibridge.harness.load.LoadRun;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Pace;
import io.smoibridge.harness.load.Plan;
import io.smoibridge.harness.load.Sample;
import io.smoibridge.harness.load.Target;
import io.smoibridge.harness.load.Traffic;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class LoadRunTest {
    private static final Traffic TOP_UPS = (id, n) -> Requests.topUp(id, Simulator.msisdn((int) n % 1_000), 1);

    @AutoClose
    private static final Rig RIG = new Rig();

    @BeforeAll
    static void startBridge() {
        RIG.startBridge();
    }

    @Test
    void theWarmUpAndOtherCallersAreLeftOutOfTheLatency() {
        Traffic withNeighbour = (id, n) -> {
            if (n == 60) {
                RIG.caller().post(Requests.query("someone-else", Simulator.msisdn(1)));
            }
            return TOP_UPS.next(id, n);
        };

        Measurement measured = run(RIG.names(), plan(Pace.steady(200), 250, 500), withNeighbour);

        assertThat(measured.counts()).isEqualTo(new Counts(150, 0, 150, 0, 0, 0, 0));
        assertThat(measured.latency().getTotalCount()).isEqualTo(100);
    }

    @Test
    void eachCommandHasItsOwnFiguresAndTheTimelineHasTheSameMaximum() {
        Traffic mixed = (id, n) -> n % 4 == 0 ? Requests.query(id, "15000000000") : TOP_UPS.next(id, n);

        Measurement measured = run(RIG.names(), plan(Pace.steady(200), 100, 200), mixed);

        assertThat(measured.commands())
                .extracting(
                        CommandFigures::command,
                        CommandFigures::requests,
                        CommandFigures::errors,
                        each -> each.latency().getTotalCount())
                .containsExactly(tuple(Requests.QUERY, 10L, 10L, 10L), tuple(Requests.TOP_UP, 30L, 0L, 30L));
        assertThat(measured.timeline().stream()
                        .filter(sample -> !sample.warmUp())
                        .mapToDouble(Sample::maxMs)
                        .max())
                .hasValue(measured.latencyMs(100));
    }

    @Test
    void aStallOfTheSenderCountsAgainstEveryRequestThatWasDueMeanwhile() {
        Traffic stalling = (id, n) -> {
            Waits.pause(Duration.ofMillis(n == 0 ? 1_000 : 0));
            return TOP_UPS.next(id, n);
        };

        Measurement measured = run(RIG.names(), plan(Pace.steady(100), 0, 200), stalling);

        assertThat(measured.counts().succeeded()).isEqualTo(20);
        assertThat(measured.latencyMs(0)).isGreaterThan(800);
    }

    @Test
    void flatOutStopsAtItsLimitAndGivesUpWhenNothingAnswers() {
        Names unserved = new Names(RIG.names().prefix() + ".unserved");
        RIG.createTopic(unserved.requests(), 1, Map.of());
        RIG.createTopic(unserved.replies(), 1, Map.of());
        Plan plan = new Plan(Pace.flatOut(1), Duration.ZERO, Duration.ofHours(1), Duration.ofMillis(300));

        assertThat(run(unserved, plan, TOP_UPS).counts()).isEqualTo(new Counts(1, 0, 0, 0, 1, 0, 0));
    }

    @Test
    void aMissingTopicIsNamed() {
        assertThatThrownBy(() -> run(new Names("misspelt"), plan(Pace.steady(1), 0, 100), TOP_UPS))
                .hasMessageContaining("has no topic misspelt.requests");
    }

    private static Plan plan(Pace pace, long warmUpMillis, long millis) {
        return new Plan(pace, Duration.ofMillis(warmUpMillis), Duration.ofMillis(millis), Waits.PATIENCE);
    }

    private static Measurement run(Names names, Plan plan, Traffic traffic) {
        return LoadRun.run(Target.of(RIG.broker().bootstrapServers(), names, Format.AVRO), plan, traffic, sample -> {});
    }
}
