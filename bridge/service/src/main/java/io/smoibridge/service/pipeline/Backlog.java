package io.smoibridge.service.pipeline;

import io.smoibridge.service.intake.Polled;
import io.smoibridge.service.order.KeyOrder;
import io.smoibridge.service.order.OffsetTracker;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;

/**
 * Subscribes to one partition's records, serves them in key order, and asks for more while the budget allows. Its
 * demand is what pauses and resumes the partition. Owned by the pipeline thread.
 */
final class Backlog extends BaseSubscriber<Polled> implements KeyOrder.Worker<Job> {

    /** Two, so that the intake thread need not pause the partition while one poll's records are on their way here. */
    private static final int POLLS_AHEAD = 2;

    private final KeyOrder<Job> order = new KeyOrder<>(this);
    private final Shard shard;
    private final Pipeline pipeline;
    private final Budget budget;
    private final PipelineThread thread;
    private int pollsAsked;
    private int records;
    private long weight;

    Backlog(Shard shard, Pipeline pipeline, Budget budget, PipelineThread thread) {
        this.shard = shard;
        this.pipeline = pipeline;
        this.budget = budget;
        this.thread = thread;
        budget.join();
    }

    @Override
    protected void hookOnSubscribe(Subscription subscription) {
        askForMore();
    }

    @Override
    protected void hookOnNext(Polled polled) {
        pollsAsked--;
        for (ConsumerRecord<byte[], byte[]> record : polled.records()) {
            OffsetTracker.Open offset = shard.offsets().open(record.offset());
            if (offset != null) {
                Job job = Job.of(shard, record, offset);
                count(1, job.weight());
                order.add(record.key(), job);
            }
        }
        shard.passed(polled.nextOffset());
        askForMore();
    }

    @Override
    protected void hookOnError(Throwable error) {
        failed(error);
    }

    @Override
    public Mono<?> serve(Job job) {
        return pipeline.serve(job);
    }

    @Override
    public boolean mayStart() {
        return !shard.draining() && shard.outbox().hasRoom() && !shard.line().isLong();
    }

    @Override
    public void finished(Job job) {
        count(-1, -job.weight());
        askForMore();
    }

    @Override
    public void failed(Throwable error) {
        thread.fail(error);
    }

    void resume() {
        order.resume();
    }

    void askForMore() {
        if (pollsAsked < POLLS_AHEAD
                && !shard.draining()
                && budget.allowsMore(records, weight, order.keys() - shard.slots())) {
            int more = POLLS_AHEAD - pollsAsked;
            pollsAsked = POLLS_AHEAD;
            request(more);
        }
    }

    void close() {
        dispose();
        order.cancel();
        count(-records, -weight);
        budget.leave();
    }

    private void count(int moreRecords, long moreWeight) {
        records += moreRecords;
        weight += moreWeight;
        budget.add(moreRecords, moreWeight);
    }
}
