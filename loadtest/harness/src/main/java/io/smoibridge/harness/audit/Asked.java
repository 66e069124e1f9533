package io.smoibridge.harness.audit;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What the audit keeps of one request record, and of its replies. */
final class Asked {
    final TopicPartition partition;
    final long offset;
    final @Nullable String key;

    /** Null, like the trace, where the record cannot be decoded. */
    final @Nullable String id;

    final @Nullable Trace trace;

    /** A hash of what makes two records with one id and key the same write. */
    final int content;

    /** Of a top-up; 0 for other commands. */
    final long amount;

    int replies;

    /** The first final reply. */
    @Nullable
    Answer answer;

    Asked(
            TopicPartition partition,
            long offset,
            @Nullable String key,
            @Nullable Request request,
            @Nullable Trace trace) {
        this.partition = partition;
        this.offset = offset;
        this.key = key;
        this.trace = trace;
        id = request == null ? null : request.getRequestId();
        content = request == null ? 0 : (request.getCommand() + new TreeMap<>(request.getParams())).hashCode();
        amount = request != null
                        && request.getCommand().equals(Requests.TOP_UP)
                        && request.getParams().get("INCRMENT") instanceof Number number
                ? number.longValue()
                : 0;
    }

    WriteId writeId() {
        return new WriteId(partition.topic(), key, id);
    }

    /** Records in different partitions have no order. */
    boolean precedes(Asked other) {
        return partition.equals(other.partition) && offset < other.offset;
    }

    boolean isWrite() {
        return trace != null && trace.write;
    }

    @Override
    public String toString() {
        return id + " at " + partition + "@" + offset + " (" + (answer == null ? "no reply" : answer) + ")";
    }
}
