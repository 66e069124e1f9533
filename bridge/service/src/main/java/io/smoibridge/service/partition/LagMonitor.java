package io.smoibridge.service.partition;

import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Keeps the gauge of each route's unanswered records. Runs on the pipeline thread. */
public final class LagMonitor {

    private static final int PATIENCE_MILLIS = 3_000;

    private final Map<String, AtomicLong> lag = new HashMap<>();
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
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        partitions.running().keySet().forEach(partition -> asked.put(partition, OffsetSpec.latest()));
        ListOffsetsOptions options = new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(PATIENCE_MILLIS);
        return Futures.mono(admin.listOffsets(asked, options).all())
                .onErrorComplete()
                .publishOn(loop)
                .doOnNext(ends -> {
                    Map<String, Long> sums = new HashMap<>();
                    partitions.running().forEach((partition, task) -> {
                        var end = ends.get(partition);
                        sums.merge(partition.topic(), task.lag(end == null ? 0 : end.offset()), Long::sum);
                    });
                    lag.forEach((route, gauge) -> gauge.set(sums.getOrDefault(route, 0L)));
                });
    }
}
