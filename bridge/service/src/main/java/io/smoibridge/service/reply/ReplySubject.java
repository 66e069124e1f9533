package io.smoibridge.service.reply;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What a reply is about. The id and the command are null where the record gave none. */
public record ReplySubject(
        @Nullable String requestId, @Nullable String command, Source source) {

    public static ReplySubject of(ConsumerRecord<?, ?> record, @Nullable String requestId, @Nullable String command) {
        return new ReplySubject(requestId, command, new Source(record.topic(), record.partition(), record.offset()));
    }

    public Reply rejected(Refusal refusal) {
        Reply reply = blank(Status.REJECTED);
        reply.setError(refusal.error());
        return reply;
    }

    public Reply unknown(ErrorCode code, String message) {
        Reply reply = blank(Status.UNKNOWN);
        reply.setError(code.because(message));
        return reply;
    }

    Reply blank(Status status) {
        return new Reply(
                requestId, status, command, null, null, Map.of(), List.of(), List.of(), null, false, null, false, null,
                source);
    }
}
