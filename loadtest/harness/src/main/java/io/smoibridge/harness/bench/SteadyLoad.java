package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.load.LoadRun;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Pace;
import io.smoibridge.harness.load.Plan;
import io.smoibridge.harness.load.Target;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.simulator.Simulator;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** A bridge before an SMP that answers at once, and an open-loop caller of 1,000 top-ups a second. For one thread. */
final class SteadyLoad implements AutoCloseable {
    private static final int PER_SECOND = 1_000;

    final Backlog topic;
    final Trial trial;
    final BridgeProcess bridge;
    private final Stage stage;

    SteadyLoad(Stage stage, int partitions) {
        this.stage = stage;
        this.topic = new Backlog(stage, partitions, Backlog.KEYS);
        this.trial = new Trial(stage, topic, Duration.ZERO);
        this.bridge = trial.startBridge();
        Probe.awaitServing(bridge, partitions);
    }

    /** Both times are scaled. */
    Measurement send(Duration warmUp, Duration time) {
        return requireServed(send(stage.setup, trial, warmUp, time), Server.of(bridge));
    }

    /** The same load, for whoever serves that trial. */
    static Measurement send(Setup setup, Trial trial, Duration warmUp, Duration time) {
        return sendUntil(() -> false, trial, setup.scaled(warmUp), setup.scaled(time));
    }

    /** These times are not scaled. */
    static Measurement sendUntil(BooleanSupplier enough, Trial trial, Duration warmUp, Duration time) {
        return LoadRun.run(
                Target.of(trial.bootstrapServers(), trial.names, Format.AVRO),
                new Plan(Pace.steady(PER_SECOND), warmUp, time),
                (id, n) -> Requests.topUp(id, Simulator.msisdn((int) (n % Backlog.KEYS)), 1),
                sample -> {},
                enough);
    }

    static Measurement requireServed(Measurement measurement, Server server) {
        if (!measurement.counts().flawless()) {
            throw new HarnessException("The load was not served in full: " + measurement.counts()
                    + ". The contender's log ends:\n" + server.logTail());
        }
        return measurement;
    }

    void stopAndAudit() {
        Server.of(bridge).stop();
        new TrialAudit(stage, trial).requireSuccess(Contender.BRIDGE);
    }

    @Override
    public void close() {
        trial.close();
        topic.close();
    }
}
