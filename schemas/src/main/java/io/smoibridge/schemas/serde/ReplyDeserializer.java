package io.smoibridge.schemas.serde;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.wire.Wire;

/** Set {@code isolation.level=read_committed} on the consumer, or it will also see replies that were aborted. */
public final class ReplyDeserializer extends WireDeserializer<Reply> {
    public ReplyDeserializer() {
        super(Wire.REPLY);
    }
}
