package io.smoibridge.service.pipeline;

import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.topics.TopicWatch;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** What is done by the clock: watching the topics, measuring the lag, keeping an idle ledger alive. Runs on the pipeline thread. */
final class Upkeep {

    private static final Duration LOOK_EVERY = Duration.ofSeconds(3);

    private final Map<String, AtomicLong> lag = new HashMap<>();
    private final Holdings holdings;
    private final TopicWatch watch;
    private final Admin admin;
    private final Services services;

    Upkeep(Holdings holdings, TopicWatch watch, Admin admin, Services services, BridgeMetrics metrics) {
        this.holdings = holdings;
        this.watch = watch;
        this.admin = admin;
        this.services = services;
        for (Route route : services.config().routes()) {
            AtomicLong routeLag = new AtomicLong();
            lag.put(route.requests(), routeLag);
            metrics.watchLag(route.requests(), routeLag::get);
        }
    }

    Disposable start() {
        Scheduler loop = services.thread().scheduler();
        Flux<?> looks = Mono.delay(LOOK_EVERY, loop)
                .then(watch.look())
                .publishOn(loop)
                .flatMap(changed -> changed ? Mono.fromRunnable(holdings::reload) : measureLag(loop))
                .repeat();
        // Retention would otherwise take an idle partition's last page, and with it the offsets that are answered.
        Flux<?> refreshes = Mono.delay(services.window().length().dividedBy(4), loop)
                .doOnNext(due -> holdings.serving().values().forEach(shard -> shard.outbox()
                        .touch()))
                .repeat();
        return Flux.merge(looks, refreshes).subscribe(null, services.thread()::fail);
    }

    private Mono<?> measureLag(Scheduler loop) {
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        holdings.serving().keySet().forEach(partition -> asked.put(partition, OffsetSpec.latest()));
        ListOffsetsOptions options =
                new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs((int) LOOK_EVERY.toMillis());
        return Futures.mono(admin.listOffsets(asked, options).all())
                .onErrorComplete()
                .publishOn(loop)
                .doOnNext(ends -> {
                    Map<String, Long> sums = new HashMap<>();
                    holdings.serving().forEach((partition, shard) -> {
                        var end = ends.get(partition);
                        sums.merge(partition.topic(), shard.lag(end == null ? 0 : end.offset()), Long::sum);
                    });
                    lag.forEach((route, gauge) -> gauge.set(sums.getOrDefault(route, 0L)));
                });
    }
}
