package io.smoibridge.service.doubts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.smoibridge.service.config.GuardedKeys;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The keys that have an open doubt. The doubts topic tells of every instance's, and the pipeline adds its own at once, since the key's next write is
 * judged before the doubt has committed. Safe for any thread.
 */
public final class KeysInDoubt {
    /** By then the topic has shown an own doubt, unless it never committed. */
    private static final long OWN_NANOS = Duration.ofMinutes(1).toNanos();

    private static final int MOST_OWN = 100_000;

    private record Own(UUID key, long openedAt) {}

    /** Both by the digest of the doubt's record key. */
    private final Map<UUID, UUID> onTopic = new HashMap<>();

    private final Map<UUID, Own> own = new LinkedHashMap<>();
    private final Map<UUID, Integer> counts = new HashMap<>();
    private final Time time;
    private boolean known;

    public KeysInDoubt(Time time) {
        this.time = time;
    }

    /** False while the doubts topic has not been read to its end. */
    public synchronized boolean isKnown() {
        return known;
    }

    public synchronized boolean contains(String topic, byte[] recordKey) {
        forgetOldOwn();
        return !counts.isEmpty() && counts.containsKey(nameOf(topic, Entry.Claim.keyText(recordKey)));
    }

    static UUID nameOf(String topic, @Nullable String keyText) {
        String plain = GuardedKeys.plain(
                RecordKeys.text(requireNonNullElse(keyText, "").getBytes(UTF_8)));
        return UUID.nameUUIDFromBytes((topic + "/" + plain).getBytes(UTF_8));
    }

    synchronized void openedHere(UUID doubt, UUID key) {
        closedHere(doubt);
        own.put(doubt, new Own(key, time.nanoTime()));
        count(key, 1);
        forgetOldOwn();
    }

    synchronized void closedHere(UUID doubt) {
        Own removed = own.remove(doubt);
        count(removed == null ? null : removed.key(), -1);
    }

    /** The topic's newest record about a doubt. The key is null unless the doubt is open. */
    synchronized void read(UUID doubt, @Nullable UUID key) {
        if (key != null) {
            closedHere(doubt);
        }
        count(key == null ? onTopic.remove(doubt) : onTopic.put(doubt, key), -1);
        count(key, 1);
    }

    /** All that are open, now that the topic has been read to its end. */
    synchronized void readAll(Map<UUID, UUID> open) {
        List.copyOf(onTopic.keySet()).forEach(doubt -> read(doubt, null));
        open.forEach(this::read);
        known = true;
    }

    synchronized void unreadable() {
        known = false;
    }

    private void forgetOldOwn() {
        while (!own.isEmpty()) {
            Map.Entry<UUID, Own> oldest = own.entrySet().iterator().next();
            if (own.size() <= MOST_OWN && time.nanoTime() - oldest.getValue().openedAt() < OWN_NANOS) {
                return;
            }
            closedHere(oldest.getKey());
        }
    }

    private void count(@Nullable UUID key, int change) {
        if (key != null) {
            counts.merge(key, change, (before, more) -> before + more == 0 ? null : before + more);
        }
    }
}
