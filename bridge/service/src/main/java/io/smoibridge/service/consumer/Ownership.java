package io.smoibridge.service.consumer;

import org.apache.kafka.common.TopicPartition;

/** One spell of owning a request partition, from its assignment to its loss. A partition that comes back has a new one. */
public final class Ownership {

    private final TopicPartition partition;
    private volatile boolean ended;

    public Ownership(TopicPartition partition) {
        this.partition = partition;
    }

    public TopicPartition partition() {
        return partition;
    }

    /** True before the consumer can rejoin its group, and so before it has metadata that would pass for an owner's. */
    public boolean ended() {
        return ended;
    }

    public void end() {
        ended = true;
    }
}
