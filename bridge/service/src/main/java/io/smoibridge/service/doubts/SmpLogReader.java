package io.smoibridge.service.doubts;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.service.smp.Permit;
import io.smoibridge.service.smp.PermitLane;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.smp.SmpTransport;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Sends log queries on the pipeline thread. Each waits for a permit, so whatever holds requests back holds it back too. */
public final class SmpLogReader implements LogReader {

    /** Beside the routes' lanes. No topic can have this name. */
    public static final String LANE = "(log queries)";

    private static final Duration SEND_WITHIN = Duration.ofSeconds(5);
    private static final int MAX_ANSWER_CHARS = 1024 * 1024;

    private final Smp smp;
    private final PermitLane permits;
    private final PipelineThread thread;
    private final Time time;
    private volatile Set<TopicPartition> served = Set.of();

    public SmpLogReader(Smp smp, PipelineThread thread, Time time) {
        this.smp = smp;
        this.permits = smp.lane(LANE);
        this.thread = thread;
        this.time = time;
    }

    public void setServed(Set<TopicPartition> partitions) {
        served = partitions;
    }

    @Override
    public boolean serves(TopicPartition partition) {
        return served.contains(partition);
    }

    @Override
    public CompletableFuture<List<Message>> ask(CommandSpec query, Command question, @Nullable String terminal) {
        // A question that cannot be encoded fails the future, and not the pipeline.
        return CompletableFuture.supplyAsync(() -> smp.prepare(query, question, terminal), thread)
                .thenComposeAsync(this::send, thread);
    }

    private CompletableFuture<List<Message>> send(SmpTransport.PreparedCommand command) {
        CompletableFuture<List<Message>> answer = new CompletableFuture<>();
        // How it fares is not reported: a log query that is slow, or that the SMP lacks, must not hold requests back.
        permits.acquire(
                permit -> {
                    Collector collector = new Collector(permit, answer);
                    if (permit.trySend()) {
                        command.send(time.nanoTime() + SEND_WITHIN.toNanos(), collector);
                    } else {
                        collector.notSent();
                    }
                },
                false);
        return answer;
    }

    private static final class Collector implements SmpTransport.AckListener {
        private final Permit permit;
        private final CompletableFuture<List<Message>> answer;
        private final List<Message> parts = new ArrayList<>();

        private long chars;

        Collector(Permit permit, CompletableFuture<List<Message>> answer) {
            this.permit = permit;
            this.answer = answer;
        }

        @Override
        public void part(Message part) {
            chars += Math.max(1, part.text().length());
            if (chars <= MAX_ANSWER_CHARS) {
                parts.add(part);
            }
        }

        @Override
        public void complete() {
            permit.release();
            answer.complete(chars <= MAX_ANSWER_CHARS ? parts : List.of());
        }

        @Override
        public void notSent() {
            permit.release();
            answer.complete(List.of());
        }

        @Override
        public void unanswered(boolean timedOut, boolean linkSuspect) {
            permit.release();
            answer.complete(List.of());
        }

        @Override
        public void late(List<Message> lateParts) {
            throw new IllegalStateException("Only a write's ACK comes late");
        }
    }
}
