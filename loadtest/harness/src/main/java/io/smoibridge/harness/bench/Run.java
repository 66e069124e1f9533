package io.smoibridge.harness.bench;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/**
 * One contender's throughput in one round.
 *
 * @param contenderCores used on average while it was measured
 * @param harnessCores the same for the broker, the simulator and the reader
 */
record Run(
        double perSecond,
        long warmUpReplies,
        long replies,
        double seconds,
        double contenderCores,
        double harnessCores) {

    static Run measure(Server server, Replies replies, Window window) {
        readUntil(server, replies, window, window::hasOpened);
        DoubleSupplier contender = Probe.cores(server.pid());
        DoubleSupplier harness = Probe.cores(ProcessHandle.current().pid());
        readUntil(server, replies, window, window::hasClosed);
        return new Run(
                window.perSecond(),
                window.warmUpReplies(),
                window.replies(),
                window.seconds(),
                contender.getAsDouble(),
                harness.getAsDouble());
    }

    static Spread spread(List<Run> runs) {
        return Spread.of(runs.stream().map(Run::perSecond).toList());
    }

    private static void readUntil(Server server, Replies replies, Window window, BooleanSupplier done) {
        replies.until(server, () -> {
            window.arrived(System.nanoTime(), replies.count());
            return done.getAsBoolean();
        });
    }
}
