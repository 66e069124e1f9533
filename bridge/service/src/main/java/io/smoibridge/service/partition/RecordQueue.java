package io.smoibridge.service.partition;

import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.consumer.PolledRecords;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.ledger.OutcomeReader;
import io.smoibridge.service.ledger.ReadMark;
import io.smoibridge.service.request.RequestPipeline;
import io.smoibridge.service.smp.PermitLane;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;

/**
 * Subscribes to one partition's records, serves them in key order, and asks for more while the budget allows. Its
 * demand is what pauses and resumes the partition. Owned by the pipeline thread.
 */
public final class RecordQueue extends BaseSubscriber<PolledRecords> implements KeyOrder.Server<PendingRecord> {

    /** Two, so that the consumer's thread need not pause the partition while one poll's records are on their way here. */
    private static final int POLLS_AHEAD = 2;

    private final KeyOrder<PendingRecord> order = new KeyOrder<>(this);
    private final RequestPipeline pipeline;
    private final OffsetTracker offsets;
    private final Outbox outbox;
    private final OutcomeReader outcomes;
    private final PermitLane permits;
    private final BufferBudget budget;
    private final LossReporter losses;
    private final Consumer<Throwable> fatal;
    /** The callers' records that have come since {@link #hold}, or null. They count against the budget. */
    private @Nullable List<PendingRecord> held;

    private int pollsAsked;
    private int records;
    private long weight;

    public RecordQueue(
            RequestPipeline pipeline,
            OffsetTracker offsets,
            Outbox outbox,
            OutcomeReader outcomes,
            PermitLane permits,
            BufferBudget budget,
            LossReporter losses,
            Consumer<Throwable> fatal) {
        this.pipeline = pipeline;
        this.offsets = offsets;
        this.outbox = outbox;
        this.outcomes = outcomes;
        this.permits = permits;
        this.budget = budget;
        this.losses = losses;
        this.fatal = fatal;
        budget.join();
    }

    @Override
    protected void hookOnSubscribe(Subscription subscription) {
        permits.onShortened(this::resume);
        askForMore();
    }

    @Override
    protected void hookOnNext(PolledRecords polled) {
        pollsAsked--;
        if (polled.deleted()) {
            losses.deleted(offsets.unreadBelow(polled.nextOffset()), polled.nextOffset());
        }
        for (ConsumerRecord<byte[], byte[]> record : polled.records()) {
            int leaderEpoch = record.leaderEpoch().orElse(ReadMark.NO_EPOCH);
            losses.rewritten(offsets.rewindIfRewritten(record.offset(), leaderEpoch), record.offset());
            OffsetTracker.Open offset = offsets.open(record.offset());
            if (offset != null) {
                PendingRecord pending = PendingRecord.of(record, offset);
                count(1, pending.weight());
                add(pending);
            }
        }
        // Markers and aborted records get no answer, yet the committed offset must pass them for the lag to reach 0.
        offsets.advanceTo(polled.nextOffset(), polled.leaderEpoch());
        if (offsets.size() == 0 || held != null) {
            outbox.touch();
        }
        // The copies that a hold waits for may lie behind records that there is no room for.
        if (held != null && !budget.allowsMore(held.size(), weight, 0)) {
            release();
        }
        askForMore();
    }

    private void add(PendingRecord pending) {
        if (held != null && !pipeline.isCopy(pending.record())) {
            offsets.setHeld(pending.offset(), true);
            held.add(pending);
        } else {
            order.add(RecordKeys.unquoted(pending.record().key()), pending);
        }
    }

    /** Of the records that come from now on, serves only forwarded copies, until it is released or its buffer is full. */
    void hold() {
        held = new ArrayList<>();
    }

    boolean isHolding() {
        return held != null;
    }

    void release() {
        List<PendingRecord> waiting = held == null ? List.of() : held;
        held = null;
        for (PendingRecord pending : waiting) {
            offsets.setHeld(pending.offset(), false);
            add(pending);
        }
    }

    @Override
    protected void hookOnError(Throwable error) {
        failed(error);
    }

    @Override
    public boolean mayStart() {
        return !permits.isDraining() && outbox.hasRoom() && !permits.isBackedUp() && !outcomes.isBusy();
    }

    @Override
    public Mono<?> serve(PendingRecord pending) {
        return pipeline.serve(pending.record());
    }

    /** This runs in the task that staged the reply, so the reply and its offset commit as one. */
    @Override
    public void finished(PendingRecord pending) {
        offsets.answer(pending.offset());
        count(-1, -pending.weight());
        askForMore();
    }

    @Override
    public void failed(Throwable error) {
        fatal.accept(error);
    }

    Stream<ConsumerRecord<byte[], byte[]>> records() {
        return order.items().map(PendingRecord::record);
    }

    /** Call it when there may be room again. */
    void resume() {
        askForMore();
        order.resume();
    }

    /** Forgets the records that wait, and cancels the requests that run. */
    void close() {
        dispose();
        held = null;
        order.cancel();
        count(-records, -weight);
        budget.leave();
    }

    private void askForMore() {
        if (pollsAsked < POLLS_AHEAD
                && !permits.isDraining()
                && budget.allowsMore(records, weight, order.keys() - permits.granted())) {
            int more = POLLS_AHEAD - pollsAsked;
            pollsAsked = POLLS_AHEAD;
            request(more);
        }
    }

    private void count(int moreRecords, long moreWeight) {
        records += moreRecords;
        weight += moreWeight;
        budget.add(moreRecords, moreWeight);
    }
}
