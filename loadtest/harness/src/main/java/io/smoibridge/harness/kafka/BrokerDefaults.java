package io.smoibridge.harness.kafka;

import java.util.HashMap;
import java.util.Map;

/** Broker properties for one small, short-lived node. */
public final class BrokerDefaults {
    private BrokerDefaults() {}

    /** A fresh, mutable map. */
    public static Map<String, String> properties() {
        Map<String, String> properties = new HashMap<>();
        properties.put("auto.create.topics.enable", "false");

        // Internal topics that one node can hold, and make at once.
        properties.put("offsets.topic.num.partitions", "1");
        properties.put("offsets.topic.replication.factor", "1");
        properties.put("transaction.state.log.num.partitions", "1");
        properties.put("transaction.state.log.replication.factor", "1");
        properties.put("transaction.state.log.min.isr", "1");

        // Groups form at once, and may choose to notice a death soon.
        properties.put("group.initial.rebalance.delay.ms", "0");
        properties.put("group.min.session.timeout.ms", "500");
        properties.put("group.consumer.min.session.timeout.ms", "500");
        properties.put("group.consumer.min.heartbeat.interval.ms", "100");
        properties.put("group.consumer.heartbeat.interval.ms", "300");
        properties.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "500");

        // The broker shares its heap and its disk with the harness.
        properties.put("log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20));
        properties.put("log.index.size.max.bytes", String.valueOf(1 << 20));
        properties.put("log.segment.delete.delay.ms", "1000");
        return properties;
    }
}
