package io.smoibridge.harness.chaos;

import static java.util.Objects.requireNonNull;

import io.smoibridge.harness.chaos.Routing.Attempt;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Sends the workload at a steady rate on one thread, and follows the replies on another. Each record's number travels
 * as its correlation id. Any thread may ask how far they are.
 */
final class Traffic implements AutoCloseable {
    private static final String NUMBER = "kafka_correlationId";
    private static final Duration TICK = Duration.ofMillis(5);

    /** On a machine that cannot keep the rate, the backlog stops growing here. The bridges are then never idle. */
    private static final int BACKLOG_SECONDS = 10;

    private final ExecutorService threads = Executors.newFixedThreadPool(2);
    private final int rate;
    private final Workload workload;
    private final Routing routing;
    private final NavigableMap<Integer, Attempt> waiting = new TreeMap<>();
    private final Queue<Attempt> repeats = new ArrayDeque<>();
    private final Map<String, Integer> doubts = new TreeMap<>();
    private final AtomicInteger sent = new AtomicInteger();
    private @Nullable Map<Integer, Attempt> notes;
    private volatile String bootstrapServers;
    private volatile boolean listening;
    private volatile int partitions;
    private volatile boolean sending;
    private volatile Future<?> sender = CompletableFuture.completedFuture(null);
    private volatile Future<?> listener = sender;

    Traffic(String bootstrapServers, Plan plan, Routing routing) {
        this.bootstrapServers = bootstrapServers;
        this.rate = plan.rate();
        this.routing = routing;
        this.workload = new Workload(plan.seed(), routing);
    }

    /** For when the topics exist. */
    void startSending() {
        sending = true;
        listening = true;
        sender = threads.submit(this::send);
        listener = threads.submit(this::listen);
    }

    int sent() {
        // Either ends early only by failing.
        if (sending && (sender.isDone() || listener.isDone())) {
            Future<?> ended = sender.isDone() ? sender : listener;
            Waits.result("the callers", ended);
        }
        return sent.get();
    }

    /** Of the request topic, as far as the callers know. */
    int partitions() {
        return partitions;
    }

    /** Whether each of the first so many records has a reply, or has been {@link #repeat repeated}. */
    synchronized boolean answered(int count) {
        return waiting.headMap(count).isEmpty();
    }

    /** Notes the records that have no reply now, and all that are sent until {@link #endNotes}. */
    synchronized void beginNotes() {
        notes = new TreeMap<>(waiting);
    }

    /** By their numbers. */
    synchronized Map<Integer, Attempt> endNotes() {
        Map<Integer, Attempt> noted = requireNonNull(notes);
        notes = null;
        return noted;
    }

    /** Stops waiting for these records, and sends each request again before any new one. */
    synchronized void repeat(Map<Integer, Attempt> records) {
        waiting.keySet().removeAll(records.keySet());
        repeats.addAll(records.values());
    }

    /** Tells the request records that have these numbers. */
    static Predicate<ConsumerRecord<?, ?>> among(Set<Integer> numbers) {
        return record -> numbers.contains(numberOf(record));
    }

    /** The writes that have ended UNKNOWN since the last call, by cause. */
    synchronized Map<String, Integer> takeDoubts() {
        Map<String, Integer> taken = new TreeMap<>(doubts);
        doubts.clear();
        return taken;
    }

    /** Returns once Kafka has every request. */
    void stopSending() {
        sending = false;
        Waits.result("the last requests to be sent", sender);
    }

    void stopListening() {
        listening = false;
        Waits.result("the last replies to be read", listener);
    }

    /** For when it neither sends nor listens. */
    void moveTo(String otherServers) {
        bootstrapServers = otherServers;
    }

    private void send() {
        try (Caller caller = new Caller(bootstrapServers, Tuning.NAMES.requests())) {
            double due = 0;
            for (long last = System.nanoTime(); sending; Waits.pause(TICK)) {
                long now = System.nanoTime();
                due = Math.min(due + (now - last) / 1e9 * rate, rate);
                last = now;
                partitions = caller.partitions();
                for (Attempt again = nextRepeat(); again != null; again = nextRepeat()) {
                    caller.post(register(routing.retry(again, partitions)));
                }
                for (; due >= 1 && backlog() < BACKLOG_SECONDS * rate; due--) {
                    caller.post(register(workload.next(partitions)));
                }
            }
            caller.flush();
        }
    }

    private synchronized @Nullable Attempt nextRepeat() {
        return repeats.poll();
    }

    private synchronized ProducerRecord<byte[], byte[]> register(Attempt attempt) {
        int number = sent.getAndIncrement();
        waiting.put(number, attempt);
        if (notes != null) {
            notes.put(number, attempt);
        }
        return record(attempt, number);
    }

    private static int numberOf(ConsumerRecord<?, ?> record) {
        return ByteBuffer.wrap(record.headers().lastHeader(NUMBER).value()).getInt();
    }

    private static ProducerRecord<byte[], byte[]> record(Attempt attempt, int number) {
        Request request = attempt.request();
        // So a retry often comes in another format than the first try.
        byte[] value = number % 2 == 0 ? Wire.REQUEST.avro(request) : Wire.REQUEST.json(request);
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(Tuning.NAMES.requests(), attempt.partition(), attempt.key(), value);
        record.headers()
                .add(NUMBER, ByteBuffer.allocate(Integer.BYTES).putInt(number).array());
        return record;
    }

    private void listen() {
        try (TopicReader replies = new TopicReader(bootstrapServers, Tuning.NAMES.replies())) {
            while (listening) {
                replies.poll(record -> heard(numberOf(record), Wire.REPLY.read(record.value())));
            }
        }
    }

    private synchronized void heard(int number, Reply reply) {
        // After a fail-over, the copied replies come once more.
        boolean awaited = waiting.remove(number) != null;
        if (awaited
                && reply.getStatus() == Status.UNKNOWN
                && !reply.getReplayed()
                && Requests.TOP_UP.equals(reply.getCommand())) {
            doubts.merge(reply.getError().getCode(), 1, Integer::sum);
        }
    }

    private synchronized int backlog() {
        return waiting.size();
    }

    @Override
    public void close() {
        sending = false;
        listening = false;
        threads.shutdownNow();
    }
}
