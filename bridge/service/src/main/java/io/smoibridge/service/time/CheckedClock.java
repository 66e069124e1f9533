package io.smoibridge.service.time;

import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * This instance's clock, held against the brokers'. Kafka prunes a ledger by their clock, and the bridge judges and stores times by
 * its own. While the two disagree nothing tells which is wrong, so requests wait. The time then runs on from when they last agreed,
 * and a clock that has jumped leaves no trace. Safe for any thread.
 */
public final class CheckedClock implements Time {
    private static final Logger LOG = LoggerFactory.getLogger(CheckedClock.class);
    private static final Duration ASK_AGAIN_AFTER = Duration.ofSeconds(2);

    /** How often to call {@link #watchForSteps}. */
    public static final Duration WATCH_EVERY = Duration.ofSeconds(1);

    private static final long HARMLESS_STEP_MILLIS = 2_000;

    /** Bounds on the brokers' time, as milliseconds to add to the monotonic clock. */
    private record Bounds(long least, long most) {}

    private final Time own;
    private final long toleranceMillis;
    private final Supplier<CompletableFuture<Long>> askBrokers;
    private volatile @Nullable Bounds brokers;
    private volatile long agreed;

    /** The latest time that the own clock has been seen to show. */
    private volatile long furthest;

    /** The pipeline thread's. */
    private boolean reported;

    private boolean stepReported;

    /** @param askBrokers gives their time, in epoch milliseconds, and reports its own failures */
    public CheckedClock(Time own, Duration tolerance, Supplier<CompletableFuture<Long>> askBrokers) {
        this.own = own;
        this.toleranceMillis = tolerance.toMillis();
        this.askBrokers = askBrokers;
        this.agreed = own.millis() - monotonicMillis();
    }

    /** A broker has read its clock at some moment since that {@link #nanoTime}. */
    public void observe(long brokersMillis, long askedAt) {
        brokers = new Bounds(brokersMillis - monotonicMillis(), brokersMillis - askedAt / 1_000_000);
        long offset = own.millis() - monotonicMillis();
        if (lead(offset) == 0) {
            agreed = offset;
        }
    }

    /** False until the brokers have been heard. */
    public boolean agrees() {
        return brokers != null && lead(own.millis() - monotonicMillis()) == 0;
    }

    /** Completes on the pipeline thread, once the clocks agree. It asks Kafka only while they do not. */
    public Mono<Void> awaitAgreement(PipelineThread thread) {
        Mono<Boolean> round = Mono.defer(() -> agrees() && !reported ? Mono.just(true) : ask(thread))
                .delayUntil(agrees -> agrees ? Mono.empty() : Mono.delay(ASK_AGAIN_AFTER, thread.scheduler()));
        return round.repeat().any(Boolean::booleanValue).then();
    }

    private Mono<Boolean> ask(PipelineThread thread) {
        long askedAt = nanoTime();
        return Mono.create(sink -> {
            CompletableFuture<?> unused = askBrokers
                    .get()
                    .whenComplete((time, error) -> thread.execute(() -> {
                        if (error == null) {
                            observe(time, askedAt);
                            report();
                        }
                        sink.success(agrees());
                    }));
        });
    }

    private void report() {
        Optional<String> problem = skew();
        if (problem.isPresent() && !reported) {
            LOG.error("Requests wait, since {}. Mend the clock that is wrong.", problem.get());
        } else if (problem.isEmpty() && reported) {
            LOG.info("This instance's clock agrees with the brokers' again");
        }
        reported = problem.isPresent();
    }

    /**
     * For the pipeline thread. The timers of Kafka's clients go by the wall clock, so after a step back they stand still until it
     * shows the same time again. That may stall the clients even though the clocks agree.
     */
    public void watchForSteps() {
        furthest = Math.max(furthest, own.millis());
        Optional<String> step = stepBack();
        if (step.isPresent() && !stepReported) {
            LOG.warn("Not ready, since {}. A restart ends the wait.", step.get());
        } else if (step.isEmpty() && stepReported) {
            LOG.info("This instance's clock has made up for its step back");
        }
        stepReported = step.isPresent();
    }

    public Optional<String> problem() {
        return skew().or(this::stepBack);
    }

    private Optional<String> stepBack() {
        long behind = furthest - own.millis();
        return behind <= HARMLESS_STEP_MILLIS
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "this instance's clock has stepped back, which can stall Kafka's client for another %,d s",
                        behind / 1_000));
    }

    private Optional<String> skew() {
        long lead = lead(own.millis() - monotonicMillis());
        return lead == 0
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "this instance's clock is %,d s %s the Kafka brokers', which is more than clock-skew",
                        Math.abs(lead) / 1_000,
                        lead > 0 ? "ahead of" : "behind"));
    }

    /** How far a clock with that offset is ahead of the brokers', or 0 if that is tolerable or not known. */
    private long lead(long offset) {
        Bounds bounds = brokers;
        long lead = bounds == null ? 0 : offset - Math.max(bounds.least(), Math.min(bounds.most(), offset));
        return Math.abs(lead) > toleranceMillis ? lead : 0;
    }

    private long monotonicMillis() {
        return own.nanoTime() / 1_000_000;
    }

    @Override
    public long nanoTime() {
        return own.nanoTime();
    }

    @Override
    public long millis() {
        long monotonic = monotonicMillis();
        long now = own.millis();
        return lead(now - monotonic) == 0 ? now : agreed + monotonic;
    }

    @Override
    public Instant now() {
        return Instant.ofEpochMilli(millis());
    }
}
