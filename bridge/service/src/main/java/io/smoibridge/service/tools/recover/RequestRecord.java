package io.smoibridge.service.tools.recover;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.InvalidCommandException;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.reply.ReplyHeaders;
import io.smoibridge.service.request.admission.RoutePolicy;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A record of a request topic, as its caller sent it.
 *
 * @param request null if the record cannot be decoded, and so has never run
 * @param write whether the bridge could have sent it as a write
 */
record RequestRecord(
        ConsumerRecord<byte[], byte[]> record,
        @Nullable Request request,
        @Nullable String requestId,
        boolean write) {

    static RequestRecord of(ConsumerRecord<byte[], byte[]> record, RecordFormats formats, Catalogue catalogue) {
        try {
            Request request = formats.readNow(Wire.REQUEST, record);
            boolean admissible = record.key() != null && record.key().length > 0 && record.timestamp() >= 0;
            return new RequestRecord(
                    record,
                    request,
                    request.getRequestId(),
                    admissible && RoutePolicy.isWrite(catalogue, request.getCommand()));
        } catch (BadRecordException bad) {
            return new RequestRecord(record, null, bad.requestId(), false);
        }
    }

    /** Only a write's reply is sure to be on the route's own reply topic. */
    boolean mayBeAnsweredElsewhere() {
        return !write && ReplyHeaders.of(record.headers()).topic() != null;
    }

    boolean hasContent(ClaimMetadata stamp) {
        return RecordKeys.hasContent(record.key(), requireNonNull(request), stamp.content());
    }

    /** The command as MML, with secrets masked, and without the token that the bridge may have added. */
    String describe(Catalogue catalogue) {
        String command = requireNonNull(request).getCommand();
        try {
            CommandSpec spec = catalogue.find(command);
            return catalogue
                    .secrets()
                    .describe(RoutePolicy.bind(
                            spec != null ? spec : CommandSpec.uncatalogued(command), request.getParams()));
        } catch (Refusal | InvalidCommandException e) {
            // The catalogue of the time may have taken it.
            return command + ":";
        }
    }
}
