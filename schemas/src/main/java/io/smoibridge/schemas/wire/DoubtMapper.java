package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import java.io.IOException;

final class DoubtMapper implements RecordMapper<Doubt> {
    @Override
    public void writeJson(Doubt doubt, JsonGenerator json) throws IOException {
        json.writeStringField("requestId", doubt.getRequestId());
        SourceMapper.writeJson(doubt.getSource(), json);
        json.writeStringField("key", doubt.getKey());
        json.writeStringField("command", doubt.getCommand());
        json.writeStringField("sent", doubt.getSent());
        JsonOutput.writeInstant(json, "sentAt", doubt.getSentAt());
        json.writeStringField("cause", doubt.getCause());
        json.writeStringField("state", doubt.getState().name());
        JsonOutput.writeInstant(json, "resolvedAt", doubt.getResolvedAt());
        json.writeStringField("resolvedBy", doubt.getResolvedBy());
        json.writeStringField("note", doubt.getNote());
    }

    @Override
    public Doubt bind(Fields fields) {
        FieldReader doubt = new FieldReader(fields);
        return new Doubt(
                doubt.text("requestId"),
                SourceMapper.bind(doubt),
                doubt.optionalText("key"),
                doubt.text("command"),
                doubt.text("sent"),
                doubt.instant("sentAt"),
                doubt.text("cause"),
                doubt.symbol("state", DoubtState.OPEN),
                doubt.optionalInstant("resolvedAt"),
                doubt.optionalText("resolvedBy"),
                doubt.optionalText("note"));
    }
}
