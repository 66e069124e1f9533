package io.smoibridge.service.tools.scan;

import org.apache.kafka.common.TopicPartition;

/** The offsets of one partition from {@code from} to below {@code to}. */
public record Stretch(TopicPartition partition, long from, long to) {

    public long length() {
        return Math.max(0, to - from);
    }

    /** The part that is not below that offset. */
    public Stretch notBelow(long offset) {
        return new Stretch(partition, Math.max(from, offset), to);
    }
}
