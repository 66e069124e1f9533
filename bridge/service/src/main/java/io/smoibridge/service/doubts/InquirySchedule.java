package io.smoibridge.service.doubts;

import io.smoibridge.service.config.SettleConfig;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * When to ask about each open doubt next. It holds what fits its budget; the rest waits on the doubts topic. Owned by the
 * follower's thread.
 */
final class InquirySchedule {

    /** Some 10,000 doubts about top-ups. */
    static final long BUDGET_BYTES = 16L << 20;

    private static final int BYTES_EACH = 1_200;
    private static final Duration LONGEST_PAUSE = Duration.ofHours(1);

    /** Where a doubt's records stand on the doubts topic. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Place(int partition, byte[] key) {}

    static final class Item {
        final UUID id;
        final Place place;
        final Inquiry inquiry;
        /** The last reason that was logged, so that it is not logged again. */
        String reported = "";

        private Instant dueAt;
        private Duration pause;

        private Item(UUID id, Place place, Inquiry inquiry, Duration pause) {
            this.id = id;
            this.place = place;
            this.inquiry = inquiry;
            this.pause = pause;
            this.dueAt = inquiry.openedAt().plus(pause);
        }

        private long bytes() {
            return BYTES_EACH + 4L * inquiry.doubt().getSent().length() + 3L * place.key().length;
        }
    }

    private final Map<UUID, Item> items = new HashMap<>();
    private final NavigableSet<Item> byTime = new TreeSet<>(
            Comparator.<Item, Instant>comparing(item -> item.dueAt).thenComparing(item -> item.id));
    private final SettleConfig config;
    private final long budget;
    private long bytes;
    private boolean overflowed;

    InquirySchedule(SettleConfig config, long budget) {
        this.config = config;
        this.budget = budget;
    }

    void add(UUID id, Place place, Inquiry inquiry) {
        remove(id);
        Item item = new Item(id, place, inquiry, config.firstAskAfter());
        if (bytes + item.bytes() > budget) {
            overflowed = true;
            return;
        }
        bytes += item.bytes();
        items.put(id, item);
        byTime.add(item);
    }

    void remove(UUID id) {
        Item item = items.remove(id);
        if (item != null) {
            byTime.remove(item);
            bytes -= item.bytes();
        }
    }

    /** False once the doubt is settled, or another has taken its key. */
    boolean holds(Item item) {
        return item.equals(items.get(item.id));
    }

    /** The item that has been due the longest, if any is. */
    @Nullable
    Item due(Instant now) {
        return byTime.isEmpty() || byTime.first().dueAt.isAfter(now) ? null : byTime.first();
    }

    /** Doubles the pause, but does not sleep through the moment at which the log becomes complete. */
    void askAgain(Item item, Instant askedAt, Instant now) {
        item.pause = Collections.min(List.of(item.pause.multipliedBy(2), LONGEST_PAUSE));
        Instant next = now.plus(item.pause);
        Instant completeAt = item.inquiry.completeAt();
        boolean completeSooner = completeAt != null && askedAt.isBefore(completeAt) && completeAt.isBefore(next);
        postpone(item, completeAt != null && completeSooner ? completeAt : next);
    }

    void postpone(Item item, Instant until) {
        if (holds(item)) {
            byTime.remove(item);
            item.dueAt = until;
            byTime.add(item);
        }
    }

    /** Whether doubts were left out, and there is now room for a good many of them. */
    boolean wantsRefill() {
        return overflowed && bytes < budget / 2;
    }
}
