package io.smoibridge.service.reply;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * Makes a reply a CloudEvent, in its request's mode.
 *
 * @param structured whether the attributes go in the value, and not in headers
 * @param requestEventId comes back as {@code causationid}, so that even a reply without a requestId can be matched
 */
record CloudEventEnvelope(boolean structured, @Nullable String requestEventId) implements Envelope {
    /** Short, and with nothing that JSON would have to escape. */
    private static final Pattern RETURNABLE_ID = Pattern.compile("[ -~&&[^\"\\\\]]{1,128}");

    private static final int MAX_BYTES = 448;

    @Override
    public byte[] wrap(Reply reply, byte[] value) {
        if (!structured) {
            return value;
        }
        StringBuilder beginning = new StringBuilder("{");
        attributes(reply).forEach((name, text) -> beginning.append("\"%s\":\"%s\",".formatted(name, text)));
        return Envelope.asLastField(beginning + "\"datacontenttype\":\"application/json\",\"data\":", value);
    }

    @Override
    public List<Header> headers(Reply reply, boolean json) {
        if (structured) {
            return List.of(new RecordHeader("content-type", "application/cloudevents+json".getBytes(UTF_8)));
        }
        List<Header> headers = new ArrayList<>();
        attributes(reply).forEach((name, text) -> headers.add(new RecordHeader("ce_" + name, text.getBytes(UTF_8))));
        headers.add(new RecordHeader(
                "content-type", (json ? "application/json" : "application/octet-stream").getBytes(UTF_8)));
        return headers;
    }

    @Override
    public int maxBytes() {
        return MAX_BYTES;
    }

    private Map<String, String> attributes(Reply reply) {
        Map<String, String> attributes = new LinkedHashMap<>();
        attributes.put("specversion", "1.0");
        attributes.put("id", eventId(reply));
        attributes.put("source", "smoi-bridge");
        attributes.put("type", "io.smoibridge.reply");
        if (requestEventId != null && RETURNABLE_ID.matcher(requestEventId).matches()) {
            attributes.put("causationid", requestEventId);
        }
        return attributes;
    }

    /** Readers drop an event whose id they have seen, so each part has its own, and a reply's copy has the same. */
    private static String eventId(Reply reply) {
        Source source = reply.getSource();
        String identity = source.getTopic()
                + '/'
                + source.getPartition()
                + '/'
                + source.getOffset()
                + '/'
                + reply.getStatus()
                + '/'
                + reply.getPart()
                + '/'
                + reply.getRequestId();
        return UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString();
    }
}
