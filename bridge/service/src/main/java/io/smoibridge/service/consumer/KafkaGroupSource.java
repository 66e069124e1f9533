package io.smoibridge.service.consumer;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.kafka.Futures;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Asks Kafka about the bridge's group. */
public record KafkaGroupSource(Admin admin, String group, Scheduler loop) implements GroupSource {

    @Override
    public Mono<List<String>> members() {
        return ask(() -> admin.describeConsumerGroups(List.of(group)).all())
                .map(groups -> requireNonNull(groups.get(group)).members().stream()
                        .map(member -> member.groupInstanceId().orElse(""))
                        .toList());
    }

    @Override
    public Mono<Map<TopicPartition, OffsetAndMetadata>> commits() {
        return ask(() -> admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    }

    @Override
    public Mono<Map<TopicPartition, Long>> endOffsets(Collection<TopicPartition> partitions) {
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        partitions.forEach(partition -> asked.put(partition, OffsetSpec.latest()));
        return ask(() -> admin.listOffsets(asked).all()).map(found -> {
            Map<TopicPartition, Long> ends = new HashMap<>();
            found.forEach((partition, end) -> ends.put(partition, end.offset()));
            return ends;
        });
    }

    private <T> Mono<T> ask(Supplier<KafkaFuture<T>> question) {
        return Mono.defer(() -> Futures.mono(question.get())).publishOn(loop);
    }
}
