package io.smoibridge.service.ledger;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.Uuid;

/** The caches of one ledger topic. What was stored outlives closing, as files do. */
public final class InMemoryCaches implements PartitionCache.Factory {

    private final Map<Integer, Cache> caches = new HashMap<>();
    private final Set<Integer> open = new HashSet<>();
    private final Set<Integer> failing = new HashSet<>();
    private RuntimeException lookUpFailure;
    private int mostOpen;

    @Override
    public PartitionCache open(Uuid ledgerId, int partition) {
        open.add(partition);
        mostOpen = Math.max(mostOpen, open.size());
        return caches.computeIfAbsent(partition, Cache::new);
    }

    @Override
    public void close(Uuid ledgerId, int partition) {
        open.remove(partition);
    }

    @Override
    public void discard(Uuid ledgerId, int partition) {
        close(ledgerId, partition);
        caches.remove(partition);
    }

    /** That partition's cache stores nothing from here on. */
    public void fail(int partition) {
        failing.add(partition);
    }

    public void failNextLookUp(RuntimeException failure) {
        lookUpFailure = failure;
    }

    public List<Integer> partitionsThatKnow(String requestId) {
        return caches.values().stream()
                .filter(cache -> cache.mayContain(requestId))
                .map(cache -> cache.partition)
                .sorted()
                .toList();
    }

    public int openNow() {
        return open.size();
    }

    public int mostOpenAtOnce() {
        return mostOpen;
    }

    private final class Cache implements PartitionCache {

        private final Map<String, Entry.Outcome> outcomes = new HashMap<>();
        private final int partition;
        private Position position = Position.EMPTY;

        Cache(int partition) {
            this.partition = partition;
        }

        @Override
        public Position position() {
            return position;
        }

        @Override
        public boolean mayContain(String requestId) {
            return outcomes.containsKey(requestId);
        }

        @Override
        public Entry.Outcome find(String requestId) {
            RuntimeException failure = lookUpFailure;
            lookUpFailure = null;
            if (failure != null) {
                throw failure;
            }
            return outcomes.get(requestId);
        }

        @Override
        public void store(List<Entry.Outcome> more, Position next) {
            if (failing.contains(partition)) {
                throw CacheException.ofHost("The disk is full");
            }
            more.forEach(outcome -> outcomes.put(outcome.requestId(), outcome));
            position = next;
        }
    }
}
