package io.smoibridge.tests.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;

/** One partition in Kafka: records, the markers that end transactions, and readers of what is committed. */
final class SimulatedLog {

    /** Shared by the records of one transaction in this partition. */
    static final class Fate {
        boolean open = true;
        boolean committed;
    }

    /** @param nextOffset past the records, and past any markers and aborted records behind them */
    record Fetch(List<ConsumerRecord<byte[], byte[]>> records, long nextOffset) {}

    /** A marker has no record, and a record outside any transaction has no fate. */
    private record Slot(ConsumerRecord<byte[], byte[]> record, Fate fate) {}

    private final TopicPartition partition;
    private final List<Slot> slots = new ArrayList<>();
    private final List<Runnable> waiting = new ArrayList<>();
    private int start;
    private int stable;

    SimulatedLog(TopicPartition partition) {
        this.partition = partition;
    }

    /** As a snapshot of the disk has it, once the transactions that were open have been aborted. */
    SimulatedLog snapshot(long end) {
        SimulatedLog copy = new SimulatedLog(partition);
        Fate aborted = new Fate();
        aborted.open = false;
        slots.subList(0, (int) end)
                .forEach(slot -> copy.slots.add(
                        slot.fate() != null && slot.fate().open ? new Slot(slot.record(), aborted) : slot));
        if (stable < end) {
            copy.slots.add(new Slot(null, null));
        }
        copy.stable = copy.slots.size();
        copy.start = Math.min(start, copy.stable);
        return copy;
    }

    /** Retention takes the records that are dated earlier. */
    void prune(long before) {
        for (int next = start; next < stable; next++) {
            ConsumerRecord<byte[], byte[]> record = slots.get(next).record();
            if (record != null && record.timestamp() >= before) {
                return;
            }
            start = next + 1;
        }
    }

    long start() {
        return start;
    }

    long lastStable() {
        return stable;
    }

    /** Aborted and open records too. */
    List<ConsumerRecord<byte[], byte[]>> uncommitted(long from, long end) {
        return slots
                .subList((int) Math.min(Math.max(start, from), slots.size()), (int)
                        Math.min(Math.max(Math.max(start, from), end), slots.size()))
                .stream()
                .map(Slot::record)
                .filter(Objects::nonNull)
                .toList();
    }

    long append(ProducerRecord<byte[], byte[]> record, long now, Fate fate) {
        slots.add(new Slot(
                new ConsumerRecord<>(
                        partition.topic(),
                        partition.partition(),
                        slots.size(),
                        record.timestamp() == null ? now : record.timestamp(),
                        TimestampType.CREATE_TIME,
                        0,
                        0,
                        record.key(),
                        record.value(),
                        record.headers(),
                        Optional.empty()),
                fate));
        long offset = slots.size() - 1L;
        advance();
        return offset;
    }

    void appendMarker() {
        slots.add(new Slot(null, null));
        advance();
    }

    long highWatermark() {
        return slots.size();
    }

    /** As a {@code read_committed} consumer, which stops at the first open transaction. */
    Fetch fetch(long from, int most) {
        return fetch(from, Long.MAX_VALUE, most);
    }

    Fetch fetch(long from, long end, int most) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        int next = (int) Math.max(start, from);
        for (; next < Math.min(stable, end) && records.size() < most; next++) {
            Slot slot = slots.get(next);
            if (slot.record() != null && (slot.fate() == null || slot.fate().committed)) {
                records.add(slot.record());
            }
        }
        return new Fetch(records, next);
    }

    /** Runs the task once a fetch from that offset would get further. */
    void whenPast(long offset, Runnable task) {
        if (stable > offset) {
            task.run();
        } else {
            waiting.add(() -> whenPast(offset, task));
        }
    }

    private void advance() {
        while (stable < slots.size()
                && (slots.get(stable).fate() == null || !slots.get(stable).fate().open)) {
            stable++;
        }
        List<Runnable> woken = List.copyOf(waiting);
        waiting.clear();
        woken.forEach(Runnable::run);
    }
}
