package io.smoibridge.service.health;

import io.smoibridge.client.SmoiStatus;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.partition.PartitionManager;
import io.smoibridge.service.time.ThreadWatchdog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Keeps what the admin thread may know of the pipeline, which it must never wait for. */
public final class PipelineHealth {

    /** How often to call {@link #sample}. */
    public static final Duration SAMPLE_EVERY = Duration.ofMillis(250);

    private static final Logger LOG = LoggerFactory.getLogger(PipelineHealth.class);
    private static final Duration ASK_GROUP_EVERY = Duration.ofMillis(100);

    private final ThreadWatchdog watchdog = new ThreadWatchdog("pipeline");
    private final PartitionManager partitions;
    private volatile boolean hasShare;
    private volatile int owned;
    private volatile int restoring;
    private volatile @Nullable String smpProblem = "connecting";

    public PipelineHealth(PartitionManager partitions) {
        this.partitions = partitions;
    }

    /** For the pipeline thread. */
    public void sample() {
        watchdog.beat();
        owned = partitions.size();
        restoring = partitions.restoring();
    }

    /** Completes once this instance holds the partitions that the group means it to have, which may be none. */
    public Mono<?> awaitShare(GroupShare share, BooleanSupplier joined, Scheduler loop) {
        return Mono.delay(ASK_GROUP_EVERY, loop)
                .filter(tick -> joined.getAsBoolean())
                .flatMap(tick -> share.ask())
                .onErrorComplete(RetriableException.class)
                .publishOn(loop)
                .filter(count -> count == partitions.size())
                .repeat()
                .next()
                .doOnError(error -> LOG.warn(
                        "Kafka does not describe the group, so the bridge may count as ready too soon: {}",
                        KafkaErrors.describe(error)))
                .onErrorReturn(0)
                .publishOn(loop)
                .doOnNext(count -> {
                    sample();
                    hasShare = true;
                });
    }

    public void smpChanged(SmoiStatus status) {
        smpProblem = status.capacity() > 0 ? null : Objects.requireNonNullElse(status.problem(), "connecting");
    }

    public List<String> problems(boolean needsSmp) {
        List<String> problems = new ArrayList<>();
        if (needsSmp) {
            Optional.ofNullable(smpProblem).ifPresent(problem -> problems.add("no session with the SMP: " + problem));
        }
        if (!hasShare) {
            problems.add("waiting for the group to share out the partitions");
        }
        if (restoring > 0) {
            problems.add("reading the ledger of " + restoring + " partitions");
        }
        return problems;
    }

    public int ownedPartitions() {
        return owned;
    }

    public ThreadWatchdog watchdog() {
        return watchdog;
    }
}
