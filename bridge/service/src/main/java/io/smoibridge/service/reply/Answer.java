package io.smoibridge.service.reply;

import io.smoibridge.schemas.Reply;
import org.jspecify.annotations.Nullable;

/**
 * A final reply.
 *
 * @param avro the same as a single object, where the ledger has had it encoded already
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
public record Answer(Reply reply, byte @Nullable [] avro) {

    public static Answer of(Reply reply) {
        return new Answer(reply, null);
    }
}
