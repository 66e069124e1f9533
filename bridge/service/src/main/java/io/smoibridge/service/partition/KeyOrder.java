package io.smoibridge.service.partition;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;

/**
 * Runs work one after another for each key, and side by side for different keys. It stands in for {@code groupBy} with
 * {@code flatMap}, which hangs once keys outnumber the concurrency. Owned by the pipeline thread, on which all work
 * must signal.
 */
public final class KeyOrder<T> {

    /** What the owner does for the order. */
    public interface Server<T> {
        Mono<?> serve(T item);

        /** While this is false nothing new starts; call {@link KeyOrder#resume} when it changes. */
        boolean mayStart();

        void finished(T item);

        void failed(Throwable error);
    }

    private final Server<T> server;
    private final Map<Object, Lane> lanes = new HashMap<>();
    private final Queue<Lane> ready = new ArrayDeque<>();
    private boolean starting;

    public KeyOrder(Server<T> server) {
        this.server = server;
    }

    /** Keys are compared by content. An item without one waits for no other. */
    public void add(byte @Nullable [] key, T item) {
        Object name = key == null ? new Object() : new Key(key);
        Lane lane = lanes.get(name);
        if (lane == null) {
            lane = new Lane(name, item);
            lanes.put(name, lane);
            ready.add(lane);
            resume();
        } else {
            lane.enqueue(item);
        }
    }

    /** Keys that have work, and so the items that wait for no other. */
    public int keys() {
        return lanes.size();
    }

    /** Those that run and those that wait. */
    public Stream<T> items() {
        return lanes.values().stream()
                .flatMap(lane -> Stream.concat(
                        Stream.of(lane.current), lane.behind == null ? Stream.empty() : lane.behind.stream()));
    }

    public void resume() {
        // Work that ends at once comes back here. Looping rather than recursing keeps a long lane off the stack.
        if (starting) {
            return;
        }
        starting = true;
        try {
            while (!ready.isEmpty() && server.mayStart()) {
                ready.remove().start();
            }
        } finally {
            starting = false;
        }
    }

    /** Cancels the work that runs and forgets the rest. */
    public void cancel() {
        List<Lane> all = List.copyOf(lanes.values());
        lanes.clear();
        ready.clear();
        all.forEach(Lane::cancel);
    }

    private final class Lane implements CoreSubscriber<Object> {
        private final Object name;
        private T current;
        private @Nullable Queue<T> behind;
        private @Nullable Subscription running;

        Lane(Object name, T first) {
            this.name = name;
            this.current = first;
        }

        void enqueue(T item) {
            if (behind == null) {
                behind = new ArrayDeque<>(4);
            }
            behind.add(item);
        }

        void start() {
            server.serve(current).subscribe(this);
        }

        @Override
        public void onSubscribe(Subscription work) {
            running = work;
            work.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(Object result) {}

        @Override
        public void onError(Throwable error) {
            server.failed(error);
        }

        @Override
        public void onComplete() {
            running = null;
            try {
                next();
            } catch (RuntimeException e) {
                server.failed(e);
            }
        }

        private void next() {
            T done = current;
            if (behind == null || behind.isEmpty()) {
                lanes.remove(name);
            } else {
                current = behind.remove();
                ready.add(this);
            }
            server.finished(done);
            resume();
        }

        void cancel() {
            if (running != null) {
                running.cancel();
            }
        }
    }

    /** Comparable, so that keys chosen to collide cost the map a tree and not a list. */
    private static final class Key implements Comparable<Key> {
        private final byte[] bytes;
        private final int hash;

        Key(byte[] bytes) {
            this.bytes = bytes;
            this.hash = Arrays.hashCode(bytes);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && Arrays.equals(bytes, key.bytes);
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public int compareTo(Key other) {
            return Arrays.compare(bytes, other.bytes);
        }
    }
}
