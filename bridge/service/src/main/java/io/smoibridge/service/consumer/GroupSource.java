package io.smoibridge.service.consumer;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;

/** What Kafka shows of the bridge's group. No call blocks, and each signals on the pipeline thread. */
public interface GroupSource {

    /** Each member's {@code group.instance.id}, or empty text where it has none. */
    Mono<List<String>> members();

    Mono<Map<TopicPartition, OffsetAndMetadata>> commits();

    /** The high watermarks. */
    Mono<Map<TopicPartition, Long>> endOffsets(Collection<TopicPartition> partitions);
}
