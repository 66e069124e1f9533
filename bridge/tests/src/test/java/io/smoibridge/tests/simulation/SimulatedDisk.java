package io.smoibridge.tests.simulation;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PartitionCache;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.apache.kafka.common.Uuid;

/**
 * An instance's ledger cache. Like the real one, it loses its latest writes in a crash, forgets what its floor lets it, and takes some new
 * ids for old ones until it has looked.
 */
final class SimulatedDisk implements PartitionCache.Factory {

    private record Name(Uuid ledgerId, int partition) {}

    private record Write(List<Entry.Outcome> outcomes, PartitionCache.Position position) {}

    private final Map<Name, Cache> partitions = new LinkedHashMap<>();
    private DedupWindow window;

    SimulatedDisk(DedupWindow window) {
        this.window = window;
    }

    void use(DedupWindow next) {
        window = next;
    }

    /** A power cut also spoils outcomes, which shows only when one is read. */
    void crash(RandomGenerator random, boolean powerCut) {
        partitions.replaceAll((name, before) -> new Cache(before, random.nextInt(before.writes.size() + 1)));
        partitions.values().forEach(cache -> cache.spoilt |= powerCut && random.nextBoolean());
    }

    SimulatedDisk copy() {
        SimulatedDisk copy = new SimulatedDisk(window);
        partitions.forEach((name, cache) -> copy.partitions.put(name, copy.new Cache(cache, cache.writes.size())));
        return copy;
    }

    @Override
    public PartitionCache open(Uuid ledgerId, int partition) {
        return partitions.compute(
                new Name(ledgerId, partition),
                (name, cache) -> cache == null || cache.foundSpoilt ? new Cache() : cache);
    }

    /** Whoever still holds the closed cache writes in vain. */
    @Override
    public void close(Uuid ledgerId, int partition) {
        partitions.computeIfPresent(
                new Name(ledgerId, partition), (name, before) -> new Cache(before, before.writes.size()));
    }

    @Override
    public void discard(Uuid ledgerId, int partition) {
        partitions.remove(new Name(ledgerId, partition));
    }

    private final class Cache implements PartitionCache {
        private final List<Write> writes = new ArrayList<>();
        private final Map<String, Entry.Outcome> outcomes = new HashMap<>();
        private boolean spoilt;
        private boolean foundSpoilt;

        Cache() {}

        Cache(Cache before, int count) {
            before.writes.subList(0, count).forEach(write -> store(write.outcomes(), write.position()));
            spoilt = before.spoilt;
        }

        @Override
        public Position position() {
            return writes.isEmpty()
                    ? Position.EMPTY
                    : writes.get(writes.size() - 1).position();
        }

        @Override
        public boolean mayContain(String requestId) {
            return outcomes.containsKey(requestId) || requestId.hashCode() % 5 == 0;
        }

        @Override
        public Entry.Outcome find(String requestId) {
            Entry.Outcome found = outcomes.get(requestId);
            if (found != null && spoilt) {
                foundSpoilt = true;
                throw CacheException.damage("a power cut");
            }
            return found == null
                            || window.outlived(
                                    found.stamp().claimedAt(), position().floor())
                    ? null
                    : found;
        }

        @Override
        public void store(List<Entry.Outcome> more, Position position) {
            writes.add(new Write(more, position));
            more.forEach(outcome -> outcomes.put(outcome.requestId(), outcome));
        }
    }
}
