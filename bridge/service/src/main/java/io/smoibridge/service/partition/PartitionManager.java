package io.smoibridge.service.partition;

import io.smoibridge.service.consumer.GroupMembership;
import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.consumer.RecordSource;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.time.PipelineThread;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;

/**
 * The partitions that this instance owns. It takes the group's news from the consumer's thread to the pipeline thread,
 * which owns it.
 */
public final class PartitionManager implements GroupMembership.Listener {

    private final Map<Ownership, PartitionLifecycle> owned = new LinkedHashMap<>();

    /** These outlive an ownership, since a partition may come back. */
    private final Map<TopicPartition, ClaimTracker> claims = new HashMap<>();

    private final Function<TopicPartition, ClaimTracker> newClaims;
    private final PartitionRestorer restorer;
    private final PartitionTask.Factory tasks;
    private final RecordSource source;
    private final PipelineThread thread;
    private final List<Runnable> onAssigned = new ArrayList<>();
    private Runnable onChanged = () -> {};
    private boolean stopping;

    public PartitionManager(
            Function<TopicPartition, ClaimTracker> newClaims,
            PartitionRestorer restorer,
            PartitionTask.Factory tasks,
            RecordSource source,
            PipelineThread thread) {
        this.newClaims = newClaims;
        this.restorer = restorer;
        this.tasks = tasks;
        this.source = source;
        this.thread = thread;
    }

    /** The listener runs each time that this instance is given partitions, before their takeover begins. */
    public void onAssigned(Runnable listener) {
        onAssigned.add(listener);
    }

    /** The listener runs once this instance owns other partitions than before, and before it serves any of them. */
    public void onChanged(Runnable listener) {
        onChanged = listener;
    }

    @Override
    public void assigned(List<Ownership> partitions) {
        thread.execute(() -> {
            onAssigned.forEach(Runnable::run);
            partitions.forEach(this::add);
        });
    }

    @Override
    public CompletableFuture<?> handOver(List<Ownership> partitions) {
        return thread.call(() -> handOverAll(partitions));
    }

    @Override
    public void ended(List<Ownership> partitions) {
        thread.execute(() -> {
            partitions.stream().map(owned::remove).filter(Objects::nonNull).forEach(PartitionLifecycle::close);
            onChanged.run();
        });
    }

    /** Takes no more partitions, and drains those that it has. */
    public CompletableFuture<Void> drain() {
        stopping = true;
        return handOverAll(owned.keySet());
    }

    public void close() {
        stopping = true;
        owned.values().forEach(PartitionLifecycle::close);
        owned.clear();
    }

    /** Has every partition start again from its ledger. */
    public void restoreAll() {
        owned.values().forEach(PartitionLifecycle::restore);
    }

    /** Call it when there may be room for more requests. */
    public void resumeAll() {
        running().values().forEach(PartitionTask::resume);
    }

    /** Retention would otherwise take an idle partition's last page, and with it the offsets that are answered. */
    public void rewriteProgress() {
        running().values().forEach(PartitionTask::rewriteProgress);
    }

    public int size() {
        return owned.size();
    }

    public boolean owns(TopicPartition partition) {
        return owned.keySet().stream()
                .anyMatch(ownership -> ownership.partition().equals(partition));
    }

    Set<Integer> ownedOf(String topic) {
        return owned.keySet().stream()
                .map(Ownership::partition)
                .filter(partition -> partition.topic().equals(topic))
                .map(TopicPartition::partition)
                .collect(Collectors.toSet());
    }

    public int restoring() {
        return owned.size() - running().size();
    }

    public Map<TopicPartition, PartitionTask> running() {
        Map<TopicPartition, PartitionTask> running = new HashMap<>();
        owned.forEach(
                (ownership, lifecycle) -> lifecycle.task().ifPresent(task -> running.put(ownership.partition(), task)));
        return running;
    }

    private void add(Ownership ownership) {
        if (!stopping) {
            PartitionLifecycle lifecycle = new PartitionLifecycle(
                    ownership, claims.computeIfAbsent(ownership.partition(), newClaims), restorer, tasks, source);
            owned.put(ownership, lifecycle);
            onChanged.run();
            lifecycle.restore();
        }
    }

    private CompletableFuture<Void> handOverAll(Collection<Ownership> partitions) {
        return CompletableFuture.allOf(partitions.stream()
                .map(owned::get)
                .filter(Objects::nonNull)
                .map(PartitionLifecycle::handOver)
                .toArray(CompletableFuture<?>[]::new));
    }
}
