package io.smoibridge.caller;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.serde.DoubtDeserializer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the verdicts on writes. Only a doubt's newest record counts, so the topic is read from its beginning to its end
 * before any is given, and followed after that. Writes that are added during one such pass share the next.
 */
final class DoubtReader implements PollThread.Poller {
    private static final class Watch {
        final OutgoingRequest write;
        final CompletableFuture<Optional<Doubt>> verdict;
        private final long began = System.nanoTime();
        private final Duration wait;

        /** The newest under each record key, in the order of their records. */
        private final Map<String, Doubt> doubts = new LinkedHashMap<>();

        Watch(OutgoingRequest write, Duration wait, CompletableFuture<Optional<Doubt>> verdict) {
            this.wait = wait;
            this.write = write;
            this.verdict = verdict;
        }

        /** An id is unique only for its key, so another subscriber's doubt can have the same. */
        boolean isAbout(Doubt doubt) {
            return doubt.getSource().getTopic().equals(write.topic())
                    && doubt.getKey() != null
                    && unquoted(write.key()).equals(unquoted(doubt.getKey()))
                    && write.command().equals(doubt.getCommand());
        }

        void note(String recordKey, Doubt doubt) {
            doubts.remove(recordKey);
            doubts.put(recordKey, doubt);
        }

        /** An id that is used again after the window can have an older doubt too, whose verdict may come last. */
        void completeIfSettled() {
            doubts.values().stream()
                    .reduce((first, next) -> next.getSentAt().isBefore(first.getSentAt()) ? first : next)
                    .ifPresent(this::completeWith);
            if (Duration.ofNanos(System.nanoTime() - began).compareTo(wait) >= 0) {
                verdict.complete(Optional.empty());
            }
        }

        private void completeWith(Doubt doubt) {
            if (write.hasOtherNumbersThan(doubt.getSent())) {
                verdict.completeExceptionally(new IllegalArgumentException("The id " + write.id()
                        + " belongs to another write, whose verdict says nothing of this one: " + doubt.getSent()));
            } else if (doubt.getState() != DoubtState.OPEN) {
                verdict.complete(Optional.of(doubt));
            }
        }

        /** The try that ran may have come through a proxy, which puts the key in JSON quotes. */
        private static String unquoted(String key) {
            return key.length() > 2 && key.startsWith("\"") && key.endsWith("\"")
                    ? key.substring(1, key.length() - 1)
                    : key;
        }
    }

    private final BlockingQueue<Watch> added = new LinkedBlockingQueue<>();
    private final Map<String, List<Watch>> byId = new HashMap<>();
    private final String topic;
    private final Clients clients;
    private final Deserializer<Doubt> deserializer;
    private @Nullable TopicTail tail;
    private boolean rewindDue;
    private volatile @Nullable Error death;

    DoubtReader(String topic, Clients clients) {
        this.topic = topic;
        this.clients = clients;
        this.deserializer = clients.configured(new DoubtDeserializer());
    }

    /** For any thread. */
    void watch(OutgoingRequest write, Duration wait, CompletableFuture<Optional<Doubt>> verdict) {
        added.removeIf(watch -> watch.verdict.isDone());
        added.add(new Watch(write, wait, verdict));
        Optional.ofNullable(death).ifPresent(verdict::completeExceptionally);
    }

    @Override
    public void died(Error cause) {
        death = cause;
        Stream.concat(watches(), added.stream()).forEach(watch -> watch.verdict.completeExceptionally(cause));
    }

    @Override
    public void poll() throws InterruptedException {
        byId.values().forEach(watches -> watches.removeIf(watch -> watch.verdict.isDone()));
        byId.values().removeIf(List::isEmpty);
        if (byId.isEmpty()) {
            close();
            admit(added.take());
        }
        try {
            read();
        } catch (TimeoutException | InterruptException e) {
            throw e;
        } catch (RuntimeException e) {
            watches().forEach(watch -> watch.verdict.completeExceptionally(e));
        }
    }

    private void read() {
        TopicTail reading = tail != null ? tail : TopicTail.open(clients.consumer(), topic);
        tail = reading;
        if (rewindDue) {
            admitAdded();
            reading.rewind();
            rewindDue = false;
        }
        reading.poll().forEach(this::apply);
        if (reading.hasCaughtUp()) {
            watches().forEach(Watch::completeIfSettled);
            admitAdded();
        }
    }

    private void admitAdded() {
        for (Watch watch = added.poll(); watch != null; watch = added.poll()) {
            admit(watch);
        }
    }

    private void admit(Watch watch) {
        byId.computeIfAbsent(watch.write.id(), id -> new ArrayList<>()).add(watch);
        rewindDue = true;
    }

    /** The record's key is {@code topic/partition[@offset]/requestId}, so the doubts about other ids are not decoded. */
    private void apply(ConsumerRecord<byte[], byte[]> record) {
        String key = record.key() == null ? "" : new String(record.key(), UTF_8);
        String[] parts = key.split("/", 3);
        List<Watch> watches = parts.length == 3 ? byId.get(parts[2]) : null;
        if (watches != null && record.value() != null) {
            Doubt doubt = deserializer.deserialize(topic, record.headers(), record.value());
            watches.stream().filter(watch -> watch.isAbout(doubt)).forEach(watch -> watch.note(key, doubt));
        }
    }

    private Stream<Watch> watches() {
        return byId.values().stream().flatMap(List::stream);
    }

    /** The next poll opens it again. */
    @Override
    public void close() {
        deserializer.close();
        if (tail != null) {
            tail.close();
            tail = null;
        }
    }
}
