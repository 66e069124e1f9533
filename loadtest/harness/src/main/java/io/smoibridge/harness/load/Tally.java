package io.smoibridge.harness.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks each final reply as far as a caller can, and counts the kinds. One bit for each request. For one thread. */
final class Tally {
    private static final int MAX_KINDS = 50;
    private static final int MAX_EXAMPLE_LENGTH = 300;

    /** An SMP may answer with another prefix, such as the country's code. */
    private static final int DIGITS_COMPARED = 7;

    private final BitSet answered = new BitSet();
    private final Map<String, Outcome> errors = new HashMap<>();
    private long succeeded;
    private long count;
    private long doubled;
    private long misdirected;

    /** Whether it is the request's first reply. */
    boolean add(int sequence, byte @Nullable [] key, Reply reply) {
        if (answered.get(sequence)) {
            doubled++;
            return false;
        }
        answered.set(sequence);
        count++;
        if (reply.getStatus() == Status.SUCCEEDED) {
            succeeded++;
            misdirected += isAbout(key, reply) ? 0 : 1;
        } else {
            addError(reply);
        }
        return true;
    }

    long answered() {
        return count;
    }

    Counts counts(long sent, long unsent) {
        return new Counts(sent, unsent, succeeded, count - succeeded, sent - count, doubled, misdirected);
    }

    /** The most frequent first. */
    List<Outcome> errors() {
        return errors.values().stream()
                .sorted(Comparator.comparingLong(Outcome::count).reversed())
                .toList();
    }

    private static boolean isAbout(byte @Nullable [] key, Reply reply) {
        String named = reply.getRows().isEmpty()
                ? reply.getParams().get("SUCCLIST")
                : reply.getRows().get(0).get("MSISDN");
        if (key == null || named == null) {
            return key != null;
        }
        String asked = new String(key, UTF_8);
        return named.endsWith(asked.substring(Math.max(0, asked.length() - DIGITS_COMPARED)));
    }

    private void addError(Reply reply) {
        String code = reply.getError() == null
                ? "RETN " + reply.getRetn()
                : Printable.excerpt(reply.getError().getCode());
        String said = reply.getError() == null
                ? Objects.requireNonNullElse(reply.getDesc(), "")
                : reply.getError().getMessage();
        String kind = reply.getStatus() + " " + code;
        String shown = errors.size() < MAX_KINDS || errors.containsKey(kind) ? kind : "other";
        errors.merge(
                shown,
                new Outcome(shown, 1, said.substring(0, Math.min(said.length(), MAX_EXAMPLE_LENGTH))),
                (first, next) -> new Outcome(shown, first.count() + 1, first.example()));
    }
}
