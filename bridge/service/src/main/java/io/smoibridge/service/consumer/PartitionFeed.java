package io.smoibridge.service.consumer;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.FluxSink;

/** Carries one partition's records from the consumer thread to the pipeline thread, as far as they are asked for. */
final class PartitionFeed {

    private final Ownership ownership;
    private final OffsetAndMetadata start;
    private final FluxSink<PolledRecords> sink;
    private final Executor loop;
    private final AtomicLong demand = new AtomicLong();
    private volatile boolean cancelled;

    /** The consumer thread's. A partition is paused when it is assigned. */
    private boolean paused = true;

    PartitionFeed(Ownership ownership, OffsetAndMetadata start, FluxSink<PolledRecords> sink, Executor loop) {
        this.ownership = ownership;
        this.start = start;
        this.sink = sink;
        this.loop = loop;
    }

    TopicPartition partition() {
        return ownership.partition();
    }

    /** Returns whether there was no demand before, so that the partition may be paused. */
    boolean request(long polls) {
        return demand.getAndAdd(polls) == 0;
    }

    void cancel() {
        cancelled = true;
    }

    /** Returns false if the partition has moved on in the meantime. */
    boolean open(KafkaConsumer<?, ?> consumer) {
        if (ownership.ended()) {
            return false;
        }
        consumer.pause(List.of(partition()));
        consumer.seek(partition(), start);
        return true;
    }

    /** Turns demand into pause and resume. Returns false once the feed is over. */
    boolean steer(KafkaConsumer<?, ?> consumer) {
        if (ownership.ended()) {
            return false;
        }
        boolean over = cancelled;
        boolean pause = over || demand.get() == 0;
        if (pause && !paused) {
            consumer.pause(List.of(partition()));
        } else if (!pause && paused) {
            consumer.resume(List.of(partition()));
        }
        paused = pause;
        return !over;
    }

    void emit(PolledRecords polled) {
        demand.decrementAndGet();
        loop.execute(() -> sink.next(polled));
    }
}
