package io.smoibridge.schemas.serde;

import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.wire.Wire;

/** Set {@code isolation.level=read_committed} on the consumer, or it may see a notification twice. */
public final class NotificationDeserializer extends WireDeserializer<Notification> {
    public NotificationDeserializer() {
        super(Wire.NOTIFICATION);
    }
}
