package io.smoibridge.caller;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;

/**
 * A request, fixed once for all its tries. The timestamp is fixed too: a resend is then no older to the bridge than the
 * first try, and one that comes after the bridge has forgotten the id is refused and cannot run the write again.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record OutgoingRequest(
        String topic, String id, String command, String key, byte[] json, long timestamp, List<Header> headers) {

    private static final Pattern PARAMETER = Pattern.compile("[:,]\\s*(\\w+)=(\"(?:\\\\.|[^\"\\\\])*+\"|[^,]*)");
    private static final Pattern NUMBER = Pattern.compile("\"?(?:N')?([-+]?\\d{1,40})\"?");

    /** Throws {@link RequestNotSentException} if the bridge could not read the request, or its reply would go astray. */
    static OutgoingRequest of(Request given, List<Header> headers, CallerSettings settings) {
        headers.forEach(OutgoingRequest::checkHeader);
        Request request = normalised(given);
        long now = System.currentTimeMillis();
        if (request.getDeadline() == null) {
            request.setDeadline(Instant.ofEpochMilli(now + settings.deadline().toMillis()));
        }
        byte[] json = Wire.REQUEST.json(request);
        String key = settings.key().apply(request);
        if (key == null) {
            throw new RequestNotSentException("The function that chooses the key returned null.", null);
        }
        return new OutgoingRequest(
                settings.requests(), request.getRequestId(), request.getCommand(), key, json, now, headers);
    }

    static String subscriberOrId(Request request) {
        Object msisdn = request.getParams().get("MSISDN");
        if (msisdn instanceof List<?> list) {
            msisdn = list.get(0);
        }
        if (msisdn instanceof Range range) {
            msisdn = range.getFrom();
        }
        return msisdn == null ? request.getRequestId() : msisdn.toString();
    }

    /** Whether that MML gives another number for a parameter. Text tells nothing, since the bridge masks some and tags some. */
    boolean hasOtherNumbersThan(String mml) {
        Map<String, Object> params = Wire.REQUEST.read(json).getParams();
        return PARAMETER.matcher(mml).results().anyMatch(sent -> {
            Matcher theirs = NUMBER.matcher(sent.group(2));
            Matcher own = NUMBER.matcher(String.valueOf(params.get(sent.group(1))));
            return theirs.matches()
                    && own.matches()
                    && !new BigInteger(theirs.group(1)).equals(new BigInteger(own.group(1)));
        });
    }

    ProducerRecord<byte[], byte[]> record(Header correlation) {
        var record = new ProducerRecord<>(topic, null, timestamp, key.getBytes(UTF_8), json, headers);
        record.headers().add(correlation);
        return record;
    }

    /** A copy as the bridge will read it, so that the key does not hang on how a name was spelt. */
    private static Request normalised(Request request) {
        try {
            return Wire.REQUEST.read(Wire.REQUEST.json(request));
        } catch (BadRecordException | IllegalArgumentException e) {
            throw new RequestNotSentException(String.valueOf(e.getMessage()), e);
        }
    }

    private static void checkHeader(Header header) {
        if (header.key().startsWith("kafka_") || header.key().startsWith("REPLY_")) {
            throw new RequestNotSentException(
                    "The header " + header.key() + " could send the reply elsewhere. Leave it out.", null);
        }
    }
}
