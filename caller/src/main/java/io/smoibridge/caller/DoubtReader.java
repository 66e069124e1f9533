package io.smoibridge.caller;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.serde.DoubtDeserializer;
import java.util.ArrayList;
import java.util.HashMap;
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

        @Nullable
        Doubt newest;

        Watch(OutgoingRequest write, CompletableFuture<Optional<Doubt>> verdict) {
            this.write = write;
            this.verdict = verdict;
        }

        /** An id is unique only for its key, so another subscriber's doubt can have the same. */
        boolean isAbout(Doubt doubt) {
            return doubt.getSource().getTopic().equals(write.topic())
                    && write.key().equals(doubt.getKey())
                    && write.command().equals(doubt.getCommand());
        }
    }

    private final BlockingQueue<Watch> added = new LinkedBlockingQueue<>();
    private final Map<String, List<Watch>> byId = new HashMap<>();
    private final String topic;
    private final Clients clients;
    private final Deserializer<Doubt> deserializer;
    private @Nullable TopicTail tail;
    private boolean rewindDue;

    DoubtReader(String topic, Clients clients) {
        this.topic = topic;
        this.clients = clients;
        this.deserializer = clients.configured(new DoubtDeserializer());
    }

    /** For any thread. */
    void watch(OutgoingRequest write, CompletableFuture<Optional<Doubt>> verdict) {
        added.removeIf(watch -> watch.verdict.isDone());
        added.add(new Watch(write, verdict));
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
            watches()
                    .filter(watch -> watch.newest != null && watch.newest.getState() != DoubtState.OPEN)
                    .forEach(watch -> watch.verdict.complete(Optional.ofNullable(watch.newest)));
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

    /** The record's key is {@code topic/partition/requestId}, so the doubts about other ids are not decoded. */
    private void apply(ConsumerRecord<byte[], byte[]> record) {
        String[] key = record.key() == null ? new String[0] : new String(record.key(), UTF_8).split("/", 3);
        List<Watch> watches = key.length == 3 ? byId.get(key[2]) : null;
        if (watches != null && record.value() != null) {
            Doubt doubt = deserializer.deserialize(topic, record.headers(), record.value());
            watches.stream().filter(watch -> watch.isAbout(doubt)).forEach(watch -> watch.newest = doubt);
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
