package io.smoibridge.schemas.serde;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.wire.Wire;

/** Set {@code isolation.level=read_committed} on the consumer, or it will also see doubts that were aborted. */
public final class DoubtDeserializer extends WireDeserializer<Doubt> {
    public DoubtDeserializer() {
        super(Wire.DOUBT);
    }
}
