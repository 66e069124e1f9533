package io.smoibridge.service.request.reply;

import io.smoibridge.schemas.Reply;
import org.jspecify.annotations.Nullable;

/**
 * A final reply.
 *
 * @param avro the same as a single object, where the ledger has had it encoded already
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
public record FinalReply(Reply reply, byte @Nullable [] avro) {

    public static FinalReply of(Reply reply) {
        return new FinalReply(reply, null);
    }
}
