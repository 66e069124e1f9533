package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.TopicReader;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** Counts committed replies as they come. It decodes none, since it shares the cores. For one thread. */
final class Replies implements AutoCloseable {
    private final TopicReader reader;
    private final long[] newest;
    private long count;

    Replies(Trial trial) {
        reader = new TopicReader(trial.bootstrapServers(), trial.names.replies());
        newest = new long[Backlog.PARTITIONS];
    }

    long count() {
        return count;
    }

    /** How many partitions have had a reply that was produced after this time of day. */
    long partitionsSince(long epochMillis) {
        return Arrays.stream(newest).filter(time -> time > epochMillis).count();
    }

    /** Reads on, and asks again after each arrival. Fails if the server dies or falls silent first. */
    void until(Server server, BooleanSupplier done) {
        do {
            awaitArrival(server);
        } while (!done.getAsBoolean());
    }

    void untilCount(Server server, long wanted) {
        if (count < wanted) {
            until(server, () -> count >= wanted);
        }
    }

    private void awaitArrival(Server server) {
        long before = count;
        long began = System.nanoTime();
        while (true) {
            reader.poll(reply -> {
                count++;
                newest[reply.partition()] = reply.timestamp();
            });
            if (count > before) {
                return;
            }
            if (!server.isAlive() || System.nanoTime() - began > Waits.PATIENCE.toNanos()) {
                throw new HarnessException(
                        "The replies stopped after " + count + ". The contender's log ends:\n" + server.logTail());
            }
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}
