package io.smoibridge.service.health;

import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.partition.SiteShare;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;

/** Keeps this instance's {@link InstanceState}. Owned by the pipeline thread, but for {@link #state}. */
public final class InstanceMonitor {
    /** A change of the counts costs a commit, even on an idle bridge. */
    private static final long COUNT_EVERY = Duration.ofSeconds(3).toNanos();

    private record Count(long at, Map<String, Long> rejected) {}

    private final Deque<Count> counts = new ArrayDeque<>();

    private final Smp smp;
    private final SiteShare share;
    private final BridgeMetrics metrics;
    private final Time time;
    private volatile InstanceState state = InstanceState.CALM;

    public InstanceMonitor(Smp smp, SiteShare share, BridgeMetrics metrics, Time time) {
        this.smp = smp;
        this.share = share;
        this.metrics = metrics;
        this.time = time;
        counts.add(new Count(time.nanoTime(), metrics.rejections()));
    }

    public InstanceState state() {
        return state;
    }

    public InstanceState look() {
        InstanceState last = state;
        state = new InstanceState(
                since(smp.isPaused(), last.pausedSince()),
                since(smp.health() == Smp.Health.FAILING, last.failingSince()),
                share.capped(),
                time.nanoTime() - counts.getLast().at() < COUNT_EVERY ? last.rejected() : countRecent(),
                metrics.hasReloadFailed());
        return state;
    }

    private long since(boolean holds, long before) {
        return !holds ? 0 : before != 0 ? before : time.millis();
    }

    private Map<String, Long> countRecent() {
        Count now = new Count(time.nanoTime(), metrics.rejections());
        counts.add(now);
        while (now.at() - counts.getFirst().at() > InstanceState.RECENT.toNanos() && counts.size() > 2) {
            counts.removeFirst();
        }
        Map<String, Long> recent = new TreeMap<>(now.rejected());
        recent.replaceAll((code, count) -> count - counts.getFirst().rejected().getOrDefault(code, 0L));
        recent.values().removeIf(count -> count == 0);
        return recent;
    }
}
