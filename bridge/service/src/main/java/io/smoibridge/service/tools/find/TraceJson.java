package io.smoibridge.service.tools.find;

import com.fasterxml.jackson.core.JsonGenerator;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.tools.terminal.JsonLine;
import java.io.IOException;

/** A trace for programs. docs/tools.md lists the fields. */
final class TraceJson {
    private TraceJson() {}

    static byte[] of(Trace trace, Masking masking) {
        Arrival arrival = trace.arrival;
        return JsonLine.of(json -> {
            json.writeStringField("requestId", trace.id);
            json.writeStringField("state", trace.state());
            json.writeBooleanField("replayed", trace.isReplay());
            json.writeStringField("key", trace.keyText());
            JsonLine.writeTime(json, "cameAt", trace.cameAt());
            json.writeFieldName("source");
            write(json, trace.source);
            JsonLine.writeRecord(json, "request", Wire.REQUEST, masking.request());
            json.writeStringField("problem", arrival == null ? null : arrival.problem());
            json.writeStringField("replyTopic", arrival == null ? null : arrival.replyTopic());
            json.writeBooleanField("heldBack", trace.heldBack && trace.answers.isEmpty());
            json.writeArrayFieldStart("forwardedTo");
            for (Source copy : trace.copies) {
                write(json, copy);
            }
            json.writeEndArray();
            json.writeNumberField("streamedParts", trace.streamedParts);
            json.writeArrayFieldStart("replies");
            for (Trace.Answer answer : trace.answers) {
                json.writeStartObject();
                JsonLine.writeTime(json, "at", answer.at());
                json.writeFieldName("place");
                write(json, answer.place());
                JsonLine.writeRecord(json, "reply", Wire.REPLY, masking.reply(answer.reply()));
                json.writeEndObject();
            }
            json.writeEndArray();
            JsonLine.writeRecord(json, "doubt", Wire.DOUBT, trace.doubt == null ? null : masking.doubt(trace.doubt));
        });
    }

    private static void write(JsonGenerator json, Source place) throws IOException {
        json.writeStartObject();
        json.writeStringField("topic", place.getTopic());
        json.writeNumberField("partition", place.getPartition());
        json.writeNumberField("offset", place.getOffset());
        json.writeEndObject();
    }
}
