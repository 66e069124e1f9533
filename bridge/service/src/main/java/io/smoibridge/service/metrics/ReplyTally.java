package io.smoibridge.service.metrics;

import io.micrometer.core.instrument.Counter;
import io.smoibridge.schemas.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The final replies of one transaction, which are counted once it has committed. For one thread. */
public final class ReplyTally {

    private final RouteMeters meters;
    private final List<Counter> counters = new ArrayList<>();
    private long[] producedAt = new long[16];
    private final List<Counter> rejections = new ArrayList<>();
    private int replays;

    ReplyTally(RouteMeters meters) {
        this.meters = meters;
    }

    public void add(@Nullable String command, Status status, boolean replayed, long requestTimestamp) {
        if (status == Status.IN_PROGRESS) {
            return;
        }
        if (counters.size() == producedAt.length) {
            producedAt = Arrays.copyOf(producedAt, 2 * producedAt.length);
        }
        producedAt[counters.size()] = requestTimestamp;
        counters.add(meters.replies(command, status));
        replays += replayed ? 1 : 0;
    }

    public void rejected(String code) {
        rejections.add(meters.rejections(code));
    }

    public void count(long now) {
        rejections.forEach(Counter::increment);
        for (int i = 0; i < counters.size(); i++) {
            counters.get(i).increment();
            // The request's timestamp comes from the caller's clock, which may be ahead of ours.
            meters.took(Math.max(0, now - producedAt[i]));
        }
        meters.replayed(replays);
    }
}
