package io.smoibridge.service.partition;

import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.metrics.BridgeMetrics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Keeps the gauge of each route's unanswered records, those behind an open transaction too. Runs on the pipeline thread. */
public final class LagMonitor {

    private static final int PATIENCE_MILLIS = 3_000;

    private final Map<String, AtomicLong> lag = new HashMap<>();
    private final OpenTransactions transactions = new OpenTransactions();
    private final PartitionManager partitions;
    private final Admin admin;
    private final Scheduler loop;

    public LagMonitor(
            List<Route> routes, PartitionManager partitions, Admin admin, Scheduler loop, BridgeMetrics metrics) {
        this.partitions = partitions;
        this.admin = admin;
        this.loop = loop;
        for (Route route : routes) {
            AtomicLong routeLag = new AtomicLong();
            lag.put(route.requests(), routeLag);
            metrics.watchLag(route.requests(), routeLag::get);
        }
    }

    /** While Kafka is away the gauges keep their values. */
    public Mono<?> measure() {
        return ends(partitions.running().keySet(), IsolationLevel.READ_UNCOMMITTED)
                .doOnNext(this::setGauges)
                .delayUntil(ends -> dropDeleted())
                .flatMap(ends -> ends(unread(ends), IsolationLevel.READ_COMMITTED)
                        .doOnNext(stable -> transactions.observe(stable, ends, loop.now(TimeUnit.NANOSECONDS))));
    }

    private Mono<?> dropDeleted() {
        Map<TopicPartition, PartitionTask> busy = partitions.running();
        busy.values().removeIf(task -> task.lag(0) == 0);
        return offsets(busy.keySet(), OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED)
                .doOnNext(firsts ->
                        busy.forEach((partition, task) -> task.dropBelow(firsts.getOrDefault(partition, 0L))));
    }

    private void setGauges(Map<TopicPartition, Long> ends) {
        Map<String, Long> sums = new HashMap<>();
        partitions
                .running()
                .forEach((partition, task) ->
                        sums.merge(partition.topic(), task.lag(ends.getOrDefault(partition, 0L)), Long::sum));
        lag.forEach((route, gauge) -> gauge.set(sums.getOrDefault(route, 0L)));
    }

    /** Only these can be held up by a transaction, so an idle bridge asks nothing more. */
    private Set<TopicPartition> unread(Map<TopicPartition, Long> ends) {
        Set<TopicPartition> unread = new HashSet<>();
        partitions.running().forEach((partition, task) -> {
            if (task.lag(ends.getOrDefault(partition, 0L)) > task.lag(0)) {
                unread.add(partition);
            }
        });
        return unread;
    }

    private Mono<Map<TopicPartition, Long>> ends(Set<TopicPartition> of, IsolationLevel isolation) {
        return offsets(of, OffsetSpec.latest(), isolation);
    }

    private Mono<Map<TopicPartition, Long>> offsets(
            Set<TopicPartition> of, OffsetSpec which, IsolationLevel isolation) {
        if (of.isEmpty()) {
            return Mono.just(Map.of());
        }
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        of.forEach(partition -> asked.put(partition, which));
        return Futures.mono(admin.listOffsets(asked, new ListOffsetsOptions(isolation).timeoutMs(PATIENCE_MILLIS))
                        .all())
                .onErrorComplete()
                .flatMapIterable(Map::entrySet)
                .collectMap(Map.Entry::getKey, end -> end.getValue().offset())
                .publishOn(loop);
    }
}
