package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import io.smoibridge.schemas.Notification;
import java.io.IOException;

final class NotificationMapper implements RecordMapper<Notification> {
    @Override
    public void writeJson(Notification notification, JsonGenerator json) throws IOException {
        json.writeStringField("command", notification.getCommand());
        JsonOutput.writeParams(json, notification.getParams());
        JsonOutput.writeRows(json, notification.getRows());
        json.writeStringField("raw", notification.getRaw());
        JsonOutput.writeInstant(json, "receivedAt", notification.getReceivedAt());
    }

    @Override
    public Notification bind(Fields fields) {
        FieldReader notification = new FieldReader(fields);
        return new Notification(
                notification.text("command"),
                notification.params(),
                notification.rows(),
                notification.optionalText("raw"),
                notification.instant("receivedAt"));
    }
}
