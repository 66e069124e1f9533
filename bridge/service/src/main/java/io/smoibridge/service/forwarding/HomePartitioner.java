package io.smoibridge.service.forwarding;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.ledger.Homes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Decides where one partition's requests go next. Owned by the pipeline thread.
 *
 * <p>A key's home is the partition that Java's default partitioner picks for its content. Once the topic has grown, an earlier try
 * may be in the ledger of the key's old home. So a request goes there first, and the old home passes it on under the next
 * count that it knows. Two tries thus meet whenever each partition learns of the growth. The count only rises on the way,
 * so nothing can loop.
 *
 * <p>A key in quotes has one more old home under each count: the one that its bytes give with the quotes, where 1.1.0 may have run it.
 * An HTTP proxy puts it there anyway.
 */
public final class HomePartitioner {

    /**
     * The key's home under that partition count.
     *
     * @param quoted whether it is the old home of a key in quotes
     */
    record Hop(int partition, int count, boolean quoted) {}

    private final int partition;
    private final BooleanSupplier olderPeers;
    private ForwardingState state;
    private long forwardedAt;

    /** @param olderPeers whether the group has a member of 1.1.0, which must find what this one runs */
    public HomePartitioner(int partition, ForwardingState state, long forwardedAt, BooleanSupplier olderPeers) {
        this.partition = partition;
        this.state = state;
        this.forwardedAt = forwardedAt;
        this.olderPeers = olderPeers;
    }

    /** Every partition that a request with that key visits, in order. It runs in the last. */
    public static List<Integer> homesOf(byte[] key, Homes homes) {
        int home = RecordKeys.homeHash(key);
        int quoted = RecordKeys.quotedHash(key, home);
        List<Integer> partitions = new ArrayList<>();
        for (int count = homes.base(); count != 0; count = homes.after(count)) {
            partitions.addAll(List.of(quoted % count, home % count));
        }
        return partitions;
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
        byte[] key = record.key();
        if (homes == null || key == null || key.length == 0) {
            return null;
        }
        int home = RecordKeys.homeHash(key);
        int quoted = RecordKeys.quotedHash(key, home);
        int count = homes.base();
        if (record instanceof ForwardedRecord copy) {
            count = home % copy.count() == partition ? homes.after(copy.count()) : copy.count();
        }
        if (quoted != home && olderPeers.getAsBoolean()) {
            home = RecordKeys.isMsisdn(key, request) ? home : quoted;
            quoted = home;
        }
        for (; count != 0; count = homes.after(count)) {
            if (quoted % count != partition && quoted % count != home % count) {
                return new Hop(quoted % count, count, true);
            } else if (home % count != partition) {
                return new Hop(home % count, count, false);
            }
        }
        return null;
    }

    boolean isHomeOf(byte @Nullable [] key) {
        Homes homes = state.homes();
        return homes == null || key == null || homesOf(key, homes).contains(partition);
    }

    /** Whether this partition may then have run writes whose homes are elsewhere. */
    boolean ranAnyKeyAt(long millis) {
        Homes homes = state.homes();
        return homes == null || millis <= homes.since();
    }

    void forwarded(long now) {
        forwardedAt = now;
    }

    /** From here on, requests go straight to their keys' latest homes. */
    public void forgetOldHomes() {
        if (state instanceof ForwardingState.On on) {
            state = new ForwardingState.On(on.homes().settled());
        }
    }
}
