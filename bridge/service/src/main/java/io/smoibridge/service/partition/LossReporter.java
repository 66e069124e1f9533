package io.smoibridge.service.partition;

import io.smoibridge.service.metrics.BridgeMetrics;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says so when Kafka has lost requests of one partition. The bridge cannot mend that, and their callers must be told. */
public record LossReporter(TopicPartition partition, BridgeMetrics metrics) {

    private static final Logger LOG = LoggerFactory.getLogger(LossReporter.class);

    void deleted(long offsets, long below) {
        if (offsets > 0) {
            metrics.requestsLost(partition.topic(), offsets);
            LOG.warn(
                    "Up to {} requests below offset {} of {} were deleted before they were read, and get no reply."
                            + " If retention did that, raise the topic's retention.ms or retention.bytes.",
                    offsets,
                    below,
                    partition);
        }
    }

    void rewritten(long offsets, long from) {
        if (offsets > 0) {
            metrics.requestsLost(partition.topic(), offsets);
            LOG.warn(
                    "Kafka has cut {} back by {} offsets to {}, as after an unclean leader election. The records that"
                            + " have those offsets now are served. A lost request that had no reply yet may get none.",
                    partition,
                    offsets,
                    from);
        }
    }
}
