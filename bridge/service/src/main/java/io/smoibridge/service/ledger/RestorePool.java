package io.smoibridge.service.ledger;

import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.time.Worker;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * The threads that read ledgers side by side. A partition always has the same thread, so its reads never overlap and run in
 * the order in which they were asked for. Long reads take turns, so a partition that needs little does not wait for one that
 * needs much. Safe for any thread.
 */
public final class RestorePool {

    /** A restore thread, and the restorer that it owns. */
    public record Member(Worker worker, LedgerRestorer restorer) {}

    /** It is run again if it fails with {@link CancellationException}. */
    public interface Read<T> {
        Mono<T> run(LedgerRestorer restorer, TimeSlice turn);
    }

    public static final Duration TURN = Duration.ofSeconds(2);

    private final List<Member> members;
    private final List<AtomicInteger> waiting;
    private final long turnNanos;
    private final Time time;

    public RestorePool(List<Member> members, Duration turn, Time time) {
        this.members = members;
        this.waiting = members.stream().map(member -> new AtomicInteger()).toList();
        this.turnNanos = turn.toNanos();
        this.time = time;
    }

    /** Signals on a restore thread. */
    public <T> Mono<T> run(TopicPartition partition, Read<T> read) {
        int index = Math.floorMod(partition.topic().hashCode() + partition.partition(), members.size());
        return Mono.create(sink -> new Job<>(members.get(index), waiting.get(index), read, sink).queue());
    }

    private final class Job<T> implements TimeSlice {
        private final Member member;
        private final AtomicInteger queued;
        private final Read<T> read;
        private final MonoSink<T> sink;
        private volatile boolean wanted = true;
        private long turnBegan;

        Job(Member member, AtomicInteger queued, Read<T> read, MonoSink<T> sink) {
            this.member = member;
            this.queued = queued;
            this.read = read;
            this.sink = sink;
            sink.onCancel(() -> wanted = false);
        }

        void queue() {
            queued.incrementAndGet();
            CompletableFuture<?> unused =
                    member.worker().submit(Mono.defer(this::takeTurn)).whenComplete(this::ended);
        }

        private Mono<T> takeTurn() {
            queued.decrementAndGet();
            turnBegan = time.nanoTime();
            return wanted ? read.run(member.restorer(), this) : Mono.empty();
        }

        private void ended(@Nullable T result, @Nullable Throwable error) {
            if (!wanted) {
                return;
            }
            if (error == null) {
                sink.success(result);
            } else if (Futures.cause(error) instanceof CancellationException) {
                queue();
            } else {
                sink.error(Futures.cause(error));
            }
        }

        @Override
        public boolean isWanted() {
            return wanted;
        }

        @Override
        public boolean isOver() {
            return queued.get() > 0 && time.nanoTime() - turnBegan > turnNanos;
        }
    }
}
