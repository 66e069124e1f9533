package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import io.smoibridge.schemas.Part;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Status;
import java.io.IOException;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

final class ReplyMapper implements RecordMapper<Reply> {
    private static final List<Status> STATUSES = List.of(Status.values());

    @Override
    public void writeJson(Reply reply, JsonGenerator json) throws IOException {
        json.writeStringField("requestId", reply.getRequestId());
        json.writeStringField("status", reply.getStatus().name());
        json.writeStringField("command", reply.getCommand());
        JsonOutput.writeInteger(json, "retn", reply.getRetn());
        json.writeStringField("desc", reply.getDesc());
        JsonOutput.writeParams(json, reply.getParams());
        JsonOutput.writeRows(json, reply.getRows());
        writeParts(reply.getEarlierParts(), json);
        JsonOutput.writeInteger(json, "part", reply.getPart());
        json.writeBooleanField("truncated", reply.getTruncated());
        json.writeStringField("raw", reply.getRaw());
        json.writeBooleanField("replayed", reply.getReplayed());
        writeError(reply.getError(), json);
        SourceMapper.writeJson(reply.getSource(), json);
    }

    private static void writeParts(@Nullable List<Part> parts, JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("earlierParts");
        if (parts != null) {
            for (Part part : parts) {
                json.writeStartObject();
                JsonOutput.writeInteger(json, "retn", part.getRetn());
                json.writeStringField("desc", part.getDesc());
                JsonOutput.writeParams(json, part.getParams());
                json.writeEndObject();
            }
        }
        json.writeEndArray();
    }

    private static void writeError(@Nullable ReplyError error, JsonGenerator json) throws IOException {
        if (error == null) {
            json.writeNullField("error");
            return;
        }
        json.writeObjectFieldStart("error");
        json.writeStringField("code", error.getCode());
        json.writeStringField("message", error.getMessage());
        json.writeEndObject();
    }

    @Override
    public void writeAvro(Reply reply, AvroOutput out, AvroRecordWriter current) {
        out.writeOptional(reply.getRequestId());
        out.writeLong(STATUSES.indexOf(reply.getStatus()));
        out.writeOptional(reply.getCommand());
        out.writeOptional(reply.getRetn());
        out.writeOptional(reply.getDesc());
        out.writeStrings(reply.getParams());
        out.writeArray(reply.getRows(), AvroOutput::writeStrings);
        out.writeArray(reply.getEarlierParts(), ReplyMapper::writePart);
        out.writeOptional(reply.getPart());
        out.writeBoolean(reply.getTruncated());
        out.writeOptional(reply.getRaw());
        out.writeBoolean(reply.getReplayed());
        ReplyError error = reply.getError();
        out.writePresent(error != null);
        if (error != null) {
            out.writeString(error.getCode());
            out.writeString(error.getMessage());
        }
        SourceMapper.writeAvro(reply.getSource(), out);
    }

    private static void writePart(AvroOutput out, Part part) {
        out.writeOptional(part.getRetn());
        out.writeOptional(part.getDesc());
        out.writeStrings(part.getParams());
    }

    @Override
    public Reply readAvro(BoundedAvroDecoder in, Schema current) {
        Reply reply = new Reply();
        reply.setRequestId(in.readOptionalString());
        reply.setStatus(STATUSES.get(in.readIndex(STATUSES.size())));
        reply.setCommand(in.readOptionalString());
        reply.setRetn(in.readOptionalInt());
        reply.setDesc(in.readOptionalString());
        reply.setParams(in.readStrings());
        reply.setRows(in.readArray(BoundedAvroDecoder::readStrings));
        reply.setEarlierParts(in.readArray(ReplyMapper::readPart));
        reply.setPart(in.readOptionalInt());
        reply.setTruncated(in.readBoolean());
        reply.setRaw(in.readOptionalString());
        reply.setReplayed(in.readBoolean());
        reply.setError(in.readPresent() ? new ReplyError(in.readString(), in.readString()) : null);
        reply.setSource(SourceMapper.readAvro(in));
        in.expectEnd();
        return reply;
    }

    private static Part readPart(BoundedAvroDecoder in) {
        return new Part(in.readOptionalInt(), in.readOptionalString(), in.readStrings());
    }

    @Override
    public Reply bind(Fields fields) {
        FieldReader reply = new FieldReader(fields);
        FieldReader error = reply.optionalObject("error");
        return new Reply(
                reply.optionalText("requestId"),
                reply.symbol("status", Status.UNKNOWN),
                reply.optionalText("command"),
                reply.optionalInteger("retn"),
                reply.optionalText("desc"),
                reply.params(),
                reply.rows(),
                reply.objects("earlierParts", ReplyMapper::bindPart),
                reply.optionalInteger("part"),
                reply.flag("truncated"),
                reply.optionalText("raw"),
                reply.flag("replayed"),
                error == null ? null : new ReplyError(error.text("code"), error.text("message")),
                SourceMapper.bind(reply));
    }

    private static Part bindPart(FieldReader part) {
        return new Part(part.optionalInteger("retn"), part.optionalText("desc"), part.params());
    }
}
