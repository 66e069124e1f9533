package io.smoibridge.service.ops;

import io.smoibridge.client.SmoiStatus;
import io.smoibridge.service.partition.PartitionManager;
import io.smoibridge.service.time.ThreadWatchdog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps what the admin thread may know of the pipeline, which it must never wait for. */
public final class PipelineHealth {

    /** How often to call {@link #sample}. */
    public static final Duration SAMPLE_EVERY = Duration.ofMillis(250);

    private final ThreadWatchdog watchdog = new ThreadWatchdog("pipeline");
    private final PartitionManager partitions;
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

    public void smpChanged(SmoiStatus status) {
        smpProblem = status.capacity() > 0 ? null : Objects.requireNonNullElse(status.problem(), "connecting");
    }

    public List<String> problems() {
        List<String> problems = new ArrayList<>();
        Optional.ofNullable(smpProblem).ifPresent(problem -> problems.add("no session with the SMP: " + problem));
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
