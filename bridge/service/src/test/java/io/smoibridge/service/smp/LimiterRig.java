package io.smoibridge.service.smp;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.VirtualTime;
import io.smoibridge.service.tracing.Tracing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** A limiter on virtual time, with a backlog of writes in front of it and a model of the SMP behind it. */
final class LimiterRig implements SmpTransport {

    /** How the model ends one command. */
    enum End {
        KNOWN,
        UNKNOWN,
        BUSY
    }

    /** {@code after} counts from the send. Past the default ack-timeout, the command times out. */
    record Answer(End end, Duration after) {}

    static final Duration ACK_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration COMMIT = Duration.ofMillis(10);

    final VirtualTime time;
    final CircuitBreaker breaker;
    final InFlightLimiter limiter;
    final List<Long> sentAt = new ArrayList<>();
    Supplier<Answer> smp = () -> new Answer(End.KNOWN, Duration.ofMillis(50));
    Supplier<String> command = () -> "TOP UP";
    Supplier<Duration> commit = () -> COMMIT;
    Probe.Result probeResult = Probe.Result.GO_AHEAD;
    int capacity = 256;
    int probes;
    int failOvers;
    int transactionsPerSession;

    /** Whether a probe fails while a session may get a second command. */
    boolean probesFailInOverlap;

    int known;
    int unknown;
    int inFlight;
    String sending = "";
    boolean sendingForLowerRoute;

    private final PipelineThread thread;

    LimiterRig(String... settings) {
        this(new VirtualTime(), settings);
    }

    LimiterRig(VirtualTime time, String... settings) {
        this.time = time;
        this.thread = time.thread();
        Configuration config = config(settings);
        BridgeMetrics metrics = new BridgeMetrics(new SimpleMeterRegistry(), config.rules());
        Probe probe = done -> {
            probes++;
            Probe.Result result =
                    probesFailInOverlap && transactionsPerSession > 1 ? Probe.Result.UNCLEAR : probeResult;
            thread.execute(() -> done.accept(result));
        };
        breaker = new CircuitBreaker(probe, this::failOver, 8, thread, time, metrics);
        limiter = new InFlightLimiter(
                config.client(),
                config.flow(),
                this,
                probe,
                breaker,
                new PipelineContext(thread, time, metrics, Tracing.OFF));
        thread.every(Smp.TICK, limiter::tick);
    }

    @Override
    public PreparedCommand prepare(CommandSpec spec, Command command, String terminal) {
        throw new UnsupportedOperationException("The rig sends for itself");
    }

    @Override
    public int capacity() {
        return (int) Math.min(capacity, 8L * transactionsPerSession);
    }

    @Override
    public void limitTransactionsPerSession(int most) {
        transactionsPerSession = most;
    }

    @Override
    public void failOver() {
        failOvers++;
    }

    @Override
    public void checkQuietSessionsWith(Supplier<PreparedCommand> read) {}

    @Override
    public void recallWaiting() {}

    private static Configuration config(String... settings) {
        return Configuration.parse(
                "kafka.bootstrap.servers: 127.0.0.1:1\nsmp.endpoints: 127.0.0.1:1\nsmp.user: a\nsmp.password: b\n"
                        + String.join("\n", settings),
                "test",
                Map.of());
    }

    void reload(String... settings) {
        limiter.configure(config(settings).flow());
    }

    /** From now on that route sends a write at each interval. The list gets the time that each took, in milliseconds. */
    List<Long> trickle(String route, Duration interval) {
        List<Long> took = new ArrayList<>();
        PermitLane own = limiter.lane(route);
        thread.every(interval, () -> {
            long askedAt = time.nanoTime();
            acquire(own, () -> took.add((time.nanoTime() - askedAt) / 1_000_000));
        });
        return took;
    }

    /** As {@link #backlog()}, for another route. Counts the writes that have ended. */
    AtomicInteger backlog(String route) {
        AtomicInteger ended = new AtomicInteger();
        PermitLane own = limiter.lane(route);
        for (int i = 0; i < 300; i++) {
            keepAsking(own, ended);
        }
        return ended;
    }

    /** From now on more writes wait than there are slots. */
    LimiterRig backlog() {
        backlog("route");
        return this;
    }

    /** Returns the commands a second that had a known outcome meanwhile. */
    double run(int seconds) {
        int before = known;
        time.advance(Duration.ofSeconds(seconds));
        return (known - before) / (double) seconds;
    }

    /** An SMP with one queue, which it works off at that rate. */
    static Supplier<Answer> narrow(VirtualTime time, IntSupplier perSecond) {
        long[] freeAt = {0};
        return () -> {
            freeAt[0] = Math.max(freeAt[0], time.nanoTime()) + 1_000_000_000L / perSecond.getAsInt();
            return new Answer(End.KNOWN, Duration.ofNanos(freeAt[0] - time.nanoTime()));
        };
    }

    private void keepAsking(PermitLane lane, AtomicInteger ended) {
        acquire(lane, () -> {
            ended.incrementAndGet();
            keepAsking(lane, ended);
        });
    }

    void acquire(PermitLane lane, Runnable ended) {
        lane.acquire(permit -> thread.after(commit.get(), () -> send(permit, ended)), true);
    }

    private void send(Permit permit, Runnable ended) {
        if (!permit.trySend()) {
            permit.release();
            acquire(permit.lane(), ended);
            return;
        }
        sentAt.add(time.nanoTime());
        inFlight++;
        String name = command.get();
        sending = name;
        sendingForLowerRoute = permit.lane().route().lower;
        Answer answer = smp.get();
        boolean timedOut = answer.after().compareTo(ACK_TIMEOUT) > 0;
        thread.after(timedOut ? ACK_TIMEOUT : answer.after(), () -> {
            inFlight--;
            if (timedOut || answer.end() == End.UNKNOWN) {
                unknown++;
                permit.failed(timedOut, "a fault");
            } else if (answer.end() == End.BUSY) {
                permit.busy();
            } else {
                known++;
                permit.answered(name, answer.after().toNanos(), answer.after().toNanos());
            }
            permit.release();
            ended.run();
        });
    }
}
