package io.smoibridge.service.ledger;

import io.smoibridge.service.ledger.Entry.Outcome;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Looks one partition's outcomes up without making the pipeline thread, which owns it, wait for the disk. It also finds those
 * that are only staged, since a reply that rests on one commits no sooner.
 */
public final class OutcomeReader {

    /** Each read that is under way may bring a whole reply into memory. */
    private static final int MOST_READS = 128;

    /** An id that is being read, and any outcome that has been staged for it since, which the read may miss. */
    private static final class Watch {
        int reads;

        @Nullable
        Outcome staged;
    }

    private final Map<String, Watch> watched = new HashMap<>();
    private final PartitionLedger ledger;
    private final Executor disk;
    private final Executor loop;
    private @Nullable Runnable onIdle;
    private Runnable onDamage = () -> {};
    private int reads;
    private boolean closed;

    public OutcomeReader(PartitionLedger ledger, Executor disk, Executor loop) {
        this.ledger = ledger;
        this.disk = disk;
        this.loop = loop;
        ledger.onOutcome(this::staged);
    }

    /** The listener must close this reader and restore the partition. The look-up that met the damage never signals. */
    public void onDamage(Runnable listener) {
        onDamage = listener;
    }

    /** False for nearly every new id, and never for one that has an outcome. */
    public boolean mayHave(String requestId) {
        return ledger.uncached(requestId) != null || ledger.cache().mayContain(requestId);
    }

    /** Gives the id's outcome as it is at the moment of the signal, if it has one. Never signals once this is closed. */
    public Mono<Outcome> find(String requestId) {
        return Mono.create(sink -> {
            Outcome recent = ledger.uncached(requestId);
            if (recent != null) {
                sink.success(recent);
            } else {
                read(requestId, sink);
            }
        });
    }

    /** While this holds, no further request should start. */
    public boolean isBusy() {
        return reads >= MOST_READS;
    }

    /** Calls back once no read is under way. Only the latest caller hears of it. */
    public void whenIdle(Runnable task) {
        onIdle = task;
        checkIdle();
    }

    public void close() {
        closed = true;
    }

    private void read(String requestId, MonoSink<Outcome> sink) {
        Watch watch = watched.computeIfAbsent(requestId, first -> new Watch());
        watch.reads++;
        reads++;
        disk.execute(() -> {
            try {
                Outcome stored = ledger.cache().find(requestId);
                loop.execute(
                        () -> end(requestId, watch, () -> sink.success(watch.staged != null ? watch.staged : stored)));
            } catch (RuntimeException e) {
                boolean damaged = e instanceof CacheException fault && fault.damaged();
                loop.execute(() -> end(requestId, watch, damaged ? onDamage : () -> sink.error(e)));
            }
        });
    }

    private void end(String requestId, Watch watch, Runnable signal) {
        reads--;
        if (--watch.reads == 0) {
            watched.remove(requestId);
        }
        if (!closed) {
            signal.run();
        }
        if (!closed) {
            checkIdle();
        }
    }

    private void staged(Outcome outcome) {
        Watch watch = reads == 0 ? null : watched.get(outcome.requestId());
        if (watch != null) {
            watch.staged = outcome;
        }
    }

    private void checkIdle() {
        Runnable task = onIdle;
        if (task != null && reads == 0) {
            onIdle = null;
            task.run();
        }
    }
}
