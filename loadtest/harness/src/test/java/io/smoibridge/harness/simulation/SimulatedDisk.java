package io.smoibridge.harness.simulation;

import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PartitionCache;
import io.smoibridge.service.ledger.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.apache.kafka.common.Uuid;

/** An instance's ledger cache. Like RocksDB without its log, it loses its latest writes in a crash, each one whole. */
final class SimulatedDisk implements PartitionCache.Factory {

    private record Write(List<Entry> entries, long checkpoint) {}

    private final Map<Integer, List<Write>> partitions = new TreeMap<>();

    void crash(RandomGenerator random) {
        partitions.values().forEach(writes -> writes.subList(random.nextInt(writes.size() + 1), writes.size())
                .clear());
    }

    @Override
    public PartitionCache partition(Uuid ledgerId, int partition) {
        List<Write> writes = partitions.computeIfAbsent(partition, absent -> new ArrayList<>());
        return new PartitionCache() {
            @Override
            public long load() {
                return writes.isEmpty() ? 0 : writes.get(writes.size() - 1).checkpoint();
            }

            @Override
            public Entry.Outcome find(String requestId) {
                Entry.Outcome latest = null;
                for (Write write : writes) {
                    for (Entry entry : write.entries()) {
                        if (entry instanceof Entry.Outcome outcome
                                && outcome.requestId().equals(requestId)) {
                            latest = outcome;
                        }
                    }
                }
                return latest;
            }

            @Override
            public void store(List<Entry> entries, long checkpoint, Progress progress) {
                writes.add(new Write(entries, checkpoint));
            }
        };
    }
}
