package io.smoibridge.service.pipeline;

import io.smoibridge.service.claims.Claims;
import io.smoibridge.service.claims.Doubts;
import io.smoibridge.service.intake.Membership;
import io.smoibridge.service.intake.Ownership;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;

/** The partitions that this instance owns. It takes the group's news from the intake thread to the pipeline thread, which owns it. */
final class Holdings implements Membership.Listener {

    private final Map<Ownership, Holding> held = new LinkedHashMap<>();
    private final Map<TopicPartition, Claims> claims = new HashMap<>();
    private final Services services;
    private final Doubts doubts;
    private boolean stopping;

    Holdings(Services services, Doubts doubts) {
        this.services = services;
        this.doubts = doubts;
    }

    @Override
    public void assigned(List<Ownership> partitions) {
        services.thread().execute(() -> partitions.forEach(this::hold));
    }

    private void hold(Ownership ownership) {
        if (!stopping) {
            Holding holding = new Holding(
                    services,
                    ownership,
                    claims.computeIfAbsent(ownership.partition(), partition -> new Claims(partition, doubts)));
            held.put(ownership, holding);
            holding.load();
        }
    }

    @Override
    public CompletableFuture<?> handOver(List<Ownership> partitions) {
        return services.thread().call(() -> handOverAll(partitions));
    }

    private CompletableFuture<Void> handOverAll(Collection<Ownership> partitions) {
        return CompletableFuture.allOf(partitions.stream()
                .map(held::get)
                .filter(Objects::nonNull)
                .map(Holding::handOver)
                .toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public void ended(List<Ownership> partitions) {
        services.thread().execute(() -> partitions.stream()
                .map(held::remove)
                .filter(Objects::nonNull)
                .forEach(Holding::close));
    }

    /** Takes no more partitions, and drains those that it has. */
    CompletableFuture<Void> drain() {
        stopping = true;
        return handOverAll(held.keySet());
    }

    void close() {
        stopping = true;
        held.values().forEach(Holding::close);
        held.clear();
    }

    void reload() {
        held.values().forEach(Holding::load);
    }

    int size() {
        return held.size();
    }

    Map<TopicPartition, Shard> serving() {
        Map<TopicPartition, Shard> shards = new HashMap<>();
        held.forEach((ownership, holding) -> {
            Shard shard = holding.shard();
            if (shard != null) {
                shards.put(ownership.partition(), shard);
            }
        });
        return shards;
    }
}
