package io.smoibridge.harness.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.WriteState;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.JournalEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A billing system that reads the bridge's journal and nothing else, by the rule that the newest entry under a key is the truth. For one thread. */
public final class Books {
    private static final int SHOWN = 10;

    private record Booking(String msisdn, long amount, WriteState state, long revision) {}

    private final Map<String, Booking> bookings = new HashMap<>();
    private final List<String> faults = new ArrayList<>();

    public void read(ConsumerRecord<byte[], byte[]> record) {
        io.smoibridge.schemas.JournalEntry entry = Wire.JOURNAL_ENTRY.read(record.value());
        Booking booking = new Booking(
                entry.getRequest().getOrDefault("MSISDN", ""),
                Long.parseLong(entry.getRequest().getOrDefault("INCRMENT", "0")),
                entry.getState(),
                entry.getRevision());
        Booking earlier = bookings.put(new String(record.key(), UTF_8), booking);
        if (earlier != null && earlier.revision() > booking.revision() && earlier.state() != booking.state()) {
            faults.add("the revision of " + entry.getRequestId() + " falls from " + earlier + " to " + booking);
        }
    }

    public int size() {
        return bookings.size();
    }

    /** For when every doubt is settled. Empty if each account has changed by just what was booked for it. */
    public List<String> differencesFrom(Iterable<JournalEntry> smp) {
        Map<String, Long> unbooked = new TreeMap<>();
        for (JournalEntry ran : smp) {
            if (ran.changed()) {
                unbooked.merge(String.valueOf(ran.msisdn()), ran.amount(), Long::sum);
            }
        }
        List<String> differences = new ArrayList<>(faults);
        bookings.forEach((key, booking) -> {
            if (booking.state() == WriteState.APPLIED) {
                unbooked.merge(booking.msisdn(), -booking.amount(), Long::sum);
            } else if (booking.state() == WriteState.UNKNOWN) {
                differences.add(key + " is still UNKNOWN");
            }
        });
        unbooked.values().removeIf(amount -> amount == 0);
        unbooked.forEach((msisdn, amount) -> differences.add(msisdn + " has " + amount + " more than was booked"));
        return differences.stream()
                .limit(SHOWN)
                .map(text -> "The books: " + text)
                .toList();
    }

    /** The ids of the top-ups that have run, for an operator who is to settle doubts. Each has its id at the end of its comment. */
    public static Set<String> idsThatRan(Iterable<JournalEntry> smp) {
        Set<String> ids = new HashSet<>();
        for (JournalEntry entry : smp) {
            String comment = entry.comment();
            if (entry.changed() && comment != null) {
                ids.add(comment.substring(comment.lastIndexOf(' ') + 1));
            }
        }
        return ids;
    }
}
