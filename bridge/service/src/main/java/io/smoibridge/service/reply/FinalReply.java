package io.smoibridge.service.reply;

import io.smoibridge.schemas.Reply;
import org.jspecify.annotations.Nullable;

/**
 * A final reply.
 *
 * @param avro the same as a single object, where the ledger has had it encoded already
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
public record FinalReply(Reply reply, byte @Nullable [] avro) {

    /** With what {@link StoredReplies#write} has made of it. */
    public static FinalReply stored(Reply reply, byte[] stored) {
        return new FinalReply(reply, stored[0] == '{' ? null : stored);
    }

    public static FinalReply of(Reply reply) {
        return new FinalReply(reply, null);
    }
}
