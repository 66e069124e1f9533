package io.smoibridge.harness.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.serde.RequestSerializer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Puts a run's requests on Kafka from a thread of its own, which alone touches the traffic, the lag and the counts. */
final class Sender implements AutoCloseable {
    /** At a high rate, requests go in small bursts rather than wake the thread one by one. */
    private static final long SHORTEST_NAP_MICROS = 500;

    private static final long LONGEST_NAP_MICROS = 100_000;

    /** How long past the end a sender that has fallen behind may go on. */
    private static final Duration OVERTIME = Duration.ofSeconds(5);

    private final Target target;
    private final Plan plan;
    private final Traffic traffic;
    private final Tickets tickets;
    private final RequestSerializer serializer;
    private final KafkaProducer<byte[], byte[]> producer;
    private final Semaphore room = new Semaphore(0);
    private final Histogram lag = new Histogram(2);
    private final Map<String, Long> measured = new HashMap<>();
    private final long warmUpEnd;
    private final CompletableFuture<Void> outcome = new CompletableFuture<>();
    private final Callback onWritten = (written, failure) -> {
        if (failure != null) {
            outcome.completeExceptionally(failure);
        }
    };
    private volatile int sent;
    private volatile boolean stopping;
    private long unsent;

    Sender(Target target, Plan plan, Traffic traffic, Tickets tickets) {
        this.target = target;
        this.plan = plan;
        this.traffic = traffic;
        this.tickets = tickets;
        warmUpEnd = MICROSECONDS.convert(plan.warmUp());
        serializer = new RequestSerializer(target.format());
        serializer.configure(target.properties(), false);
        producer = target.producer(plan.pace());
    }

    /** Fetches the metadata, for which the first request should not wait. */
    void connect() {
        producer.partitionsFor(target.requests());
    }

    /**
     * Returns at once. The result completes when Kafka has every request.
     *
     * @param clock microseconds since the start of the run
     */
    CompletableFuture<Void> start(LongSupplier clock) {
        Thread thread = new Thread(() -> run(clock), "load-sender");
        thread.setDaemon(true);
        thread.start();
        return outcome;
    }

    int sent() {
        return sent;
    }

    void answered(int requests) {
        room.release(requests);
    }

    void stop() {
        stopping = true;
    }

    /** Requests that were due and never went. For after the end. */
    long unsent() {
        return unsent;
    }

    /** How late the measured requests went, in microseconds. For after the end. */
    Histogram lag() {
        return lag;
    }

    /** How many requests of each command went after the warm-up. For after the end. */
    Map<String, Long> measured() {
        return measured;
    }

    private void run(LongSupplier clock) {
        try {
            if (plan.pace() instanceof Pace.OpenLoop pace) {
                sendOnSchedule(pace, clock);
            } else if (plan.pace() instanceof Pace.FlatOut pace) {
                sendFlatOut(pace, clock);
            }
            producer.flush();
            outcome.complete(null);
        } catch (RuntimeException | InterruptedException e) {
            outcome.completeExceptionally(e);
        }
    }

    private void sendOnSchedule(Pace.OpenLoop pace, LongSupplier clock) {
        double warmUp = plan.warmUp().toMillis() / 1e3;
        double duration = plan.duration().toMillis() / 1e3;
        long count = plan.scheduled();
        long end = MICROSECONDS.convert(plan.total().plus(OVERTIME));
        for (long now = 0; sent < count && goesOn(now, end); now = clock.getAsLong()) {
            long due = Math.round(pace.due(sent, warmUp, duration) * 1e6);
            if (due > now) {
                long nap = Math.min(Math.max(due - now, SHORTEST_NAP_MICROS), LONGEST_NAP_MICROS);
                LockSupport.parkNanos(NANOSECONDS.convert(nap, MICROSECONDS));
            } else {
                if (due >= warmUpEnd) {
                    lag.recordValue(now - due);
                }
                send(due);
            }
        }
        unsent = count - sent;
    }

    private void sendFlatOut(Pace.FlatOut pace, LongSupplier clock) throws InterruptedException {
        room.release(pace.outstanding());
        long end = MICROSECONDS.convert(plan.total());
        while (goesOn(clock.getAsLong(), end)) {
            if (room.tryAcquire(100, MILLISECONDS)) {
                send(clock.getAsLong());
            }
        }
    }

    private boolean goesOn(long now, long end) {
        return now < end && sent < Plan.MAX_REQUESTS && !stopping && !outcome.isDone();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of a failure.
    private void send(long dueMicros) {
        int sequence = sent;
        Request request = traffic.next(tickets.id(sequence, dueMicros), sequence);
        byte[] key = Requests.keyOf(request).getBytes(UTF_8);
        byte[] value = serializer.serialize(target.requests(), request);
        if (dueMicros >= warmUpEnd) {
            measured.merge(request.getCommand(), 1L, Long::sum);
        }
        // Counted first, since the reply can be read before send returns.
        sent = sequence + 1;
        producer.send(new ProducerRecord<>(target.requests(), key, value), onWritten);
    }

    @Override
    public void close() {
        stop();
        producer.close(Duration.ZERO);
        serializer.close();
    }
}
