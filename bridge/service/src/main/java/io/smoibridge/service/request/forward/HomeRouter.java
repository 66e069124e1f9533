package io.smoibridge.service.request.forward;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.ledger.DedupWindow;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.time.Time;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides where one partition's requests go next. Owned by the pipeline thread.
 *
 * <p>A key's home is the partition that Java's default partitioner picks for it. Once the topic has grown, an earlier try
 * may be in the ledger of the key's old home. So a request goes there first, and the old home passes it on under the next
 * count that it knows. Two tries thus meet whenever each partition learns of the growth. The count only rises on the way,
 * so nothing can loop.
 */
public final class HomeRouter {

    /** The key's home under that partition count. */
    record Hop(int partition, int count) {}

    private static final Logger LOG = LoggerFactory.getLogger(HomeRouter.class);

    private final TopicPartition partition;
    private final DedupWindow window;
    private final Time time;
    private ForwardingState state;
    private long forwardedAt;
    private @Nullable Shortcut shortcut;

    public HomeRouter(
            TopicPartition partition, ForwardingState state, long forwardedAt, DedupWindow window, Time time) {
        this.partition = partition;
        this.state = state;
        this.forwardedAt = forwardedAt;
        this.window = window;
        this.time = time;
    }

    public ForwardingState state() {
        return state;
    }

    public long forwardedAt() {
        return forwardedAt;
    }

    /** Null if the request is to run here. */
    @Nullable
    Hop next(ConsumerRecord<byte[], byte[]> record, Request request) {
        Homes homes = state.homes();
        if (homes == null || record.key() == null || record.key().length == 0) {
            return null;
        }
        int hash = RecordKeys.hash(RecordKeys.plain(record.key(), request));
        int count;
        if (record instanceof ForwardedRecord copy) {
            count = homes.after(copy.count());
        } else {
            count = shortcut != null && shortcut.admits(hash, record.timestamp()) ? homes.latest() : homes.base();
        }
        for (; count != 0; count = homes.after(count)) {
            if (hash % count != partition.partition()) {
                return new Hop(hash % count, count);
            }
        }
        return null;
    }

    void forwarded(long now) {
        forwardedAt = now;
    }

    /** Whether the old homes may have served their time, so that {@link #observe} is due. */
    public boolean awaitsShortcut() {
        return state instanceof ForwardingState.On on
                && !on.homes().isSettled()
                && time.millis() > window.lastRepeat(on.homes().since());
    }

    /** Learns how far the route's other partitions are. Returns whether this one's progress has changed. */
    public boolean observe(RouteProgress route) {
        if (!(state instanceof ForwardingState.On on)
                || route.count() != on.homes().latest()) {
            return false;
        }
        if (shortcut == null) {
            shortcut = new Shortcut(window.lastRepeat(route.since()), route.round());
        }
        shortcut.advance(route.round(), route.countsFrom(on.homes().base()));
        if (!shortcut.admitsEveryKey() || !window.isOver(route.since(), time.millis())) {
            return false;
        }
        state = new ForwardingState.On(on.homes().settled());
        shortcut = null;
        LOG.info("{} no longer sends requests by way of their keys' old homes", partition);
        return true;
    }
}
