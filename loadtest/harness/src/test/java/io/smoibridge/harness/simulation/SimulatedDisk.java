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

/** An instance's ledger cache. Like RocksDB without its log, it loses its latest writes in a crash, each one whole. */
final class SimulatedDisk implements PartitionCache.Factory {

    private record Write(List<Entry> entries, long checkpoint) {}

    private final Map<Integer, Cache> partitions = new TreeMap<>();

    void crash(RandomGenerator random) {
        partitions.replaceAll((partition, before) -> {
            Cache after = new Cache();
            before.writes
                    .subList(0, random.nextInt(before.writes.size() + 1))
                    .forEach(write -> after.store(write.entries(), write.checkpoint(), null));
            return after;
        });
    }

    @Override
    public PartitionCache partition(Uuid ledgerId, int partition) {
        return partitions.computeIfAbsent(partition, absent -> new Cache());
    }

    private static final class Cache implements PartitionCache {
        private final List<Write> writes = new ArrayList<>();
        private final Map<String, Entry.Outcome> outcomes = new HashMap<>();

        @Override
        public long load() {
            return writes.isEmpty() ? 0 : writes.get(writes.size() - 1).checkpoint();
        }

        @Override
        public Entry.Outcome find(String requestId) {
            return outcomes.get(requestId);
        }

        @Override
        public void store(List<Entry> entries, long checkpoint, Progress progress) {
            writes.add(new Write(entries, checkpoint));
            for (Entry entry : entries) {
                if (entry instanceof Entry.Outcome outcome) {
                    outcomes.put(outcome.requestId(), outcome);
                }
            }
        }
    }
}
