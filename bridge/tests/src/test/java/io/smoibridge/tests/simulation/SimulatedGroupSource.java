package io.smoibridge.tests.simulation;

import io.smoibridge.service.consumer.GroupSource;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;

/** A process's questions about its group. */
record SimulatedGroupSource(SimulatedKafka kafka, SimulatedGroup group, SimulatedProcess process)
        implements GroupSource {

    @Override
    public Mono<List<String>> members() {
        return process.call(kafka::latency, () -> Mono.just(group.members()));
    }

    @Override
    public Mono<Map<TopicPartition, OffsetAndMetadata>> commits() {
        return process.call(kafka::latency, () -> Mono.just(kafka.commits()));
    }

    @Override
    public Mono<Map<TopicPartition, Long>> endOffsets(Collection<TopicPartition> partitions) {
        return process.call(
                kafka::latency,
                () -> Mono.just(partitions.stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> kafka.log(partition)
                                .highWatermark()))));
    }
}
