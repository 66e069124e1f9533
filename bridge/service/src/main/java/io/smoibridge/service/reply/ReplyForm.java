package io.smoibridge.service.reply;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.kafka.Encoding;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * The form in which a request's sender can read a reply.
 *
 * @param problem why that form cannot be written; this one is then the nearest, and good only for the refusal
 */
record ReplyForm(
        Encoding encoding,
        List<Envelope> envelopes,
        @Nullable Refusal problem) {

    static ReplyForm plain(Encoding encoding) {
        return new ReplyForm(encoding, List.of(), null);
    }

    ReplyForm within(List<Envelope> more) {
        List<Envelope> all = new ArrayList<>(envelopes);
        all.addAll(more);
        return new ReplyForm(encoding, all, problem);
    }

    // The loops below count, since an iterator would be garbage for each plain reply.

    byte[] write(Wire<Reply> wire, Reply reply) {
        byte[] value = encoding.write(wire, reply);
        for (int i = 0; i < envelopes.size(); i++) {
            value = envelopes.get(i).wrap(reply, value);
        }
        return value;
    }

    List<Header> headers(List<Header> echoed, Reply reply) {
        List<Header> headers = envelopes.isEmpty() ? echoed : new ArrayList<>(echoed);
        for (int i = 0; i < envelopes.size(); i++) {
            headers.addAll(envelopes.get(i).headers(reply, encoding.format() == Format.JSON));
        }
        return headers;
    }

    /** The most that the envelopes add to a record. */
    int overhead() {
        int bytes = 0;
        for (int i = 0; i < envelopes.size(); i++) {
            bytes += envelopes.get(i).maxBytes();
        }
        return bytes;
    }
}
