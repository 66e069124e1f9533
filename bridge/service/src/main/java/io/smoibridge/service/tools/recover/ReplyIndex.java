package io.smoibridge.service.tools.recover;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PartitionCache;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.ReplyHeaders;
import io.smoibridge.service.reply.StoredReplies;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Which of a route's request records have had their reply. Offsets mean nothing on a copy of a topic, so a reply is matched by its
 * request's partition, id, key and correlation id. Records that share those were answered in their order.
 */
final class ReplyIndex {

    /** What became of one request record. */
    enum Answer {
        REJECTED,
        /** Rejected, though an earlier try may have run. */
        TOO_OLD,
        UNKNOWN,

        /** The SMP's own answer. */
        CERTAIN,

        /** It has no reply yet, and its forwarded copy waits. */
        FORWARDED,

        NONE
    }

    private static final List<Answer> ANSWERS = List.of(Answer.values());
    private static final ClaimMetadata NO_STAMP = new ClaimMetadata(0, 0, Digest.ANY, 0, 0);

    private final HashQueues answers;
    private final @Nullable PartitionCache outcomes;

    /**
     * @param most answers that will be added
     * @param outcomes an empty cache to keep the certain replies in, or null if they are not wanted
     */
    ReplyIndex(long most, @Nullable PartitionCache outcomes) {
        this.answers = new HashQueues(most);
        this.outcomes = outcomes;
    }

    void add(ConsumerRecord<byte[], byte[]> record, Reply reply) {
        if (reply.getStatus() == Status.IN_PROGRESS) {
            return;
        }
        long name = name(reply.getSource().getPartition(), reply.getRequestId(), record);
        Answer answer = answerOf(reply);
        add(name, answer, Math.max(0, record.timestamp()));
        if (answer == Answer.CERTAIN && outcomes != null) {
            byte[] stored = StoredReplies.write(reply);
            outcomes.store(
                    List.of(new Entry.Outcome(Long.toString(name), NO_STAMP, stored)), PartitionCache.Position.EMPTY);
        }
    }

    static Answer answerOf(Reply reply) {
        if (reply.getStatus() != Status.REJECTED) {
            return reply.getStatus() == Status.UNKNOWN ? Answer.UNKNOWN : Answer.CERTAIN;
        }
        ReplyError error = reply.getError();
        return error != null && error.getCode().equals(ErrorCode.TOO_OLD.name()) ? Answer.TOO_OLD : Answer.REJECTED;
    }

    /** It must come after the replies. */
    void addForwarded(long name) {
        add(name, Answer.FORWARDED, 0);
    }

    private void add(long name, Answer answer, long date) {
        answers.add(name, date * ANSWERS.size() + ANSWERS.indexOf(answer));
    }

    /**
     * For each record in its turn. A rejection that is dated before {@code since} is passed over: it answers an earlier try, which a copy
     * may lack, and the caller has sent the request again as it was told to.
     */
    Answer take(long name, long since) {
        for (long taken = answers.take(name); taken != HashQueues.NONE; taken = answers.take(name)) {
            Answer answer = ANSWERS.get((int) (taken % ANSWERS.size()));
            if ((answer != Answer.REJECTED && answer != Answer.TOO_OLD) || taken / ANSWERS.size() >= since) {
                return answer;
            }
        }
        return Answer.NONE;
    }

    /** Once every request has taken its answer: whether one is left that the request topic has no record for. */
    boolean isLeft(ConsumerRecord<byte[], byte[]> record, Reply reply) {
        return answers.contains(name(reply.getSource().getPartition(), reply.getRequestId(), record));
    }

    /** A certain reply to the record's write, if those are kept. */
    @Nullable
    Reply outcomeOf(RequestRecord record) {
        Entry.Outcome found = outcomes == null ? null : outcomes.find(Long.toString(name(record)));
        return found == null ? null : Wire.REPLY.read(found.reply());
    }

    static long name(RequestRecord record) {
        return name(record.record().partition(), record.requestId(), record.record());
    }

    private static long name(int partition, @Nullable String requestId, ConsumerRecord<byte[], byte[]> record) {
        long hash = HashQueues.hash(record.key(), partition);
        for (Header header : record.headers()) {
            hash = ReplyHeaders.isCorrelationId(header) ? HashQueues.hash(header.value(), hash) : hash;
        }
        return HashQueues.hash(requestId == null ? null : requestId.getBytes(UTF_8), hash);
    }
}
