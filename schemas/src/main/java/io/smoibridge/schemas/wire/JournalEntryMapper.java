package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import io.smoibridge.schemas.JournalEntry;
import io.smoibridge.schemas.WriteState;
import java.io.IOException;

final class JournalEntryMapper implements RecordMapper<JournalEntry> {
    @Override
    public void writeJson(JournalEntry entry, JsonGenerator json) throws IOException {
        json.writeStringField("requestId", entry.getRequestId());
        json.writeStringField("key", entry.getKey());
        SourceMapper.writeJson(entry.getSource(), json);
        json.writeStringField("command", entry.getCommand());
        JsonOutput.writeInstant(json, "sentAt", entry.getSentAt());
        JsonOutput.writeMap(json, "request", entry.getRequest());
        json.writeStringField("state", entry.getState().name());
        json.writeStringField("basis", entry.getBasis());
        json.writeNumberField("revision", entry.getRevision());
        JsonOutput.writeInteger(json, "retn", entry.getRetn());
        json.writeStringField("desc", entry.getDesc());
        JsonOutput.writeParams(json, entry.getParams());
        JsonOutput.writeRows(json, entry.getRows());
    }

    @Override
    public JournalEntry bind(Fields fields) {
        FieldReader entry = new FieldReader(fields);
        return new JournalEntry(
                entry.text("requestId"),
                entry.optionalText("key"),
                SourceMapper.bind(entry),
                entry.text("command"),
                entry.instant("sentAt"),
                entry.map("request"),
                entry.symbol("state", WriteState.UNKNOWN),
                entry.optionalText("basis"),
                entry.number("revision"),
                entry.optionalInteger("retn"),
                entry.optionalText("desc"),
                entry.params(),
                entry.rows());
    }
}
