package io.smoibridge.service.tools.find;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that Kafka shows of one request record. {@link Traces} fills it in. */
final class Trace {
    static final String WAITING = "WAITING";
    static final String NO_REPLY_FOUND = "NO_REPLY_FOUND";

    /** A final reply, and where it stands. */
    record Answer(Reply reply, Source place, Instant at) {}

    final Source source;

    @Nullable
    String id;

    byte @Nullable [] key;

    /** Null if Kafka no longer has the request. */
    @Nullable
    Arrival arrival;

    final Set<Source> copies = new LinkedHashSet<>();

    /** Whether the record or a copy of it is at or after the group's offset. */
    boolean uncommitted;

    /** Whether the record or a copy of it is in or behind an open transaction. */
    boolean heldBack;

    int streamedParts;
    final List<Answer> answers = new ArrayList<>(1);

    @Nullable
    Doubt doubt;

    Trace(Source source) {
        this.source = source;
    }

    /** The final reply's status, {@link #WAITING} or {@link #NO_REPLY_FOUND}. */
    String state() {
        if (!answers.isEmpty()) {
            return answers.get(answers.size() - 1).reply().getStatus().name();
        }
        if (doubt != null) {
            return Status.UNKNOWN.name();
        }
        return uncommitted ? WAITING : NO_REPLY_FOUND;
    }

    boolean isReplay() {
        return answers.stream().anyMatch(answer -> answer.reply().getReplayed());
    }

    @Nullable
    Instant cameAt() {
        return arrival == null ? null : arrival.at();
    }

    /** When it came, or else the earliest that is known of it. */
    @Nullable
    Instant time() {
        Instant came = cameAt();
        if (came != null) {
            return came;
        }
        if (doubt != null) {
            return doubt.getSentAt();
        }
        return answers.isEmpty() ? null : answers.get(0).at();
    }

    @Nullable
    String keyText() {
        return key == null ? null : new String(key, UTF_8);
    }
}
