package io.smoibridge.service.forwarding;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * Has a route's partitions forget their keys' old homes, two windows after the topic grew. Owned by the pipeline thread.
 *
 * <p>A request that goes straight to its home must not overtake one that is still on the long way. So the partitions first hold their
 * callers' records back, until all that they have forwarded is answered. That takes under a second, unless the route has a backlog. Then they
 * let go, and try again later.
 */
public final class OldHomes {

    private static final Duration LONGEST_HOLD = Duration.ofSeconds(10);
    private static final Duration ASK_AGAIN_AFTER = Duration.ofMillis(50);
    private static final int TRIES_IN_A_WINDOW = 8;

    private final Map<String, Long> nextTryAt = new HashMap<>();
    private final GroupSource group;
    private final DedupWindow window;
    private final Scheduler loop;
    private final Time time;

    public OldHomes(GroupSource group, DedupWindow window, Scheduler loop, Time time) {
        this.group = group;
        this.window = window;
        this.loop = loop;
        this.time = time;
    }

    boolean areDue(String topic, Homes homes) {
        long now = time.nanoTime();
        return !homes.isSettled()
                && window.isOver(homes.since(), time.millis())
                && now - nextTryAt.getOrDefault(topic, now) >= 0;
    }

    /** For tasks whose latest partition count is that one. It does nothing until the time is over for all of the route's partitions. */
    Mono<?> forget(String topic, int count, List<ForwardingPartition> tasks) {
        List<TopicPartition> partitions = IntStream.range(0, count)
                .mapToObj(number -> new TopicPartition(topic, number))
                .toList();
        return group.commits().flatMap(commits -> {
            List<Homes> known = partitions.stream()
                    .flatMap(partition ->
                            CommitMetadata.parse(commits.get(partition)).map(CommitMetadata::homes).stream())
                    .filter(homes -> homes.latest() == count && window.isOver(homes.since(), time.millis()))
                    .toList();
            if (known.size() < count) {
                return Mono.empty();
            }
            nextTryAt.put(topic, time.nanoTime() + window.length().toNanos() / TRIES_IN_A_WINDOW);
            return Mono.when(tasks.stream()
                            .map(ForwardingPartition::holdCallersRecords)
                            .toList())
                    .thenMany(awaitEnds(partitions).repeat(mostHops(tasks, known)))
                    .then(Mono.fromRunnable(() -> tasks.forEach(ForwardingPartition::forgetOldHomes)))
                    .timeout(LONGEST_HOLD, Mono.empty(), loop)
                    .doOnTerminate(() -> tasks.forEach(ForwardingPartition::releaseCallersRecords));
        });
    }

    /** Two for each count on the way, since a key may be in quotes. */
    private static long mostHops(List<ForwardingPartition> tasks, List<Homes> known) {
        int base = tasks.stream()
                .mapToInt(task ->
                        requireNonNull(task.partitioner().state().homes()).base())
                .min()
                .orElseThrow();
        return 2
                * (1
                        + known.stream()
                                .flatMap(homes -> homes.counts().stream())
                                .filter(each -> each > base)
                                .distinct()
                                .count());
    }

    /** Completes once all that the topic holds now has been answered, forwarded or held back. Each copy is then a hop further. */
    private Mono<?> awaitEnds(List<TopicPartition> partitions) {
        return Mono.defer(() -> group.endOffsets(partitions)).flatMap(ends -> Mono.defer(group::commits)
                .filter(commits -> partitions.stream()
                        .allMatch(each -> passed(commits.get(each)) >= requireNonNull(ends.get(each))))
                .repeatWhenEmpty(empties -> empties.concatMap(empty -> Mono.delay(ASK_AGAIN_AFTER, loop))));
    }

    private static long passed(@Nullable OffsetAndMetadata commit) {
        return commit == null
                ? 0
                : Math.max(
                        commit.offset(),
                        CommitMetadata.parse(commit).map(CommitMetadata::passed).orElse(0L));
    }
}
