package io.smoibridge.harness.simulation;

import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PartitionCache;
import io.smoibridge.service.ledger.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.apache.kafka.common.Uuid;

/**
 * An instance's ledger cache. Like the real one, it loses its latest writes in a crash, and takes some new ids for old ones
 * until it has looked.
 */
final class SimulatedDisk implements PartitionCache.Factory {

    private record Write(List<Entry.Outcome> outcomes, long checkpoint) {}

    private final Map<Integer, Cache> partitions = new TreeMap<>();

    void crash(RandomGenerator random) {
        partitions.replaceAll((partition, before) -> before.upTo(random.nextInt(before.writes.size() + 1)));
    }

    @Override
    public PartitionCache open(Uuid ledgerId, int partition) {
        return partitions.computeIfAbsent(partition, absent -> new Cache());
    }

    /** Whoever still holds the closed cache writes in vain. */
    @Override
    public void close(Uuid ledgerId, int partition) {
        partitions.computeIfPresent(partition, (same, before) -> before.upTo(before.writes.size()));
    }

    private static final class Cache implements PartitionCache {
        private final List<Write> writes = new ArrayList<>();
        private final Map<String, Entry.Outcome> outcomes = new HashMap<>();

        private long lastStored = -1;

        Cache upTo(int count) {
            Cache copy = new Cache();
            writes.subList(0, count).forEach(write -> copy.store(write.outcomes(), -1, write.checkpoint(), null));
            return copy;
        }

        @Override
        public long checkpoint() {
            return writes.isEmpty() ? 0 : writes.get(writes.size() - 1).checkpoint();
        }

        @Override
        public boolean mayContain(String requestId) {
            return outcomes.containsKey(requestId) || requestId.hashCode() % 5 == 0;
        }

        @Override
        public Entry.Outcome find(String requestId) {
            return outcomes.get(requestId);
        }

        @Override
        public long lastStored() {
            return lastStored;
        }

        @Override
        public void store(List<Entry.Outcome> more, long offset, long checkpoint, Progress progress) {
            lastStored = Math.max(lastStored, offset);
            writes.add(new Write(more, checkpoint));
            more.forEach(outcome -> outcomes.put(outcome.requestId(), outcome));
        }
    }
}
