package io.smoibridge.service.tools.books;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.WriteState;
import io.smoibridge.service.config.Cap;
import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.doubts.Sources;
import io.smoibridge.service.doubts.UnrecordedDoubts;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.tools.doubts.sheet.Cells;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A write that the bridge has sent, with all that is known of it now.
 *
 * @param source the request's {@code topic/partition@offset}
 * @param sent as MML, with secrets masked
 * @param params those that have one value which is not masked
 * @param simple false for a batch, and for a command that was too long to be kept whole
 * @param basis null while the state is unknown
 * @param faceValue of a voucher, from its ACK; otherwise empty
 */
record Write(
        String requestId,
        String key,
        String source,
        String command,
        Instant sentAt,
        String sent,
        Map<String, String> params,
        boolean simple,
        WriteState state,
        @Nullable Basis basis,
        Origin origin,
        String faceValue) {

    /** Where the write is known from. */
    enum Origin {
        LEDGER,
        /** The ledger has dropped it. */
        DOUBT,
        /** One of the {@link UnrecordedDoubts}, whose time and parameters are not those of a send. */
        UNRECORDED
    }

    static final String REQUEST_ID = ExportFormat.REQUEST_ID;

    /** The parameters that hold an amount. */
    static final List<String> AMOUNTS = Cap.AMOUNTS;

    private static final String MASKED = "***";

    /** Its state is unknown. */
    static Write of(String requestId, String key, String source, String command, Instant sentAt, String sent) {
        Map<String, String> params = new HashMap<>();
        boolean simple = !Entry.Claim.mayBeCut(sent);
        try {
            for (Map.Entry<String, Value> param :
                    (simple ? MmlParser.parseCommand(sent).params() : Map.<String, Value>of()).entrySet()) {
                if (param.getValue() instanceof Value.Text text) {
                    params.put(param.getKey(), DelimitedText.tidy(text.text()));
                } else if (param.getValue() instanceof Value.Bare bare) {
                    params.put(
                            param.getKey(),
                            bare.text().startsWith("N'") ? bare.text().substring(2) : bare.text());
                } else {
                    simple = false;
                }
            }
        } catch (MmlException e) {
            simple = false;
        }
        params.values().removeIf(value -> value.isEmpty() || value.equals(MASKED));
        return new Write(
                requestId,
                key,
                source,
                command,
                sentAt,
                sent,
                params,
                simple,
                WriteState.UNKNOWN,
                null,
                Origin.LEDGER,
                "");
    }

    /** With the doubt's present state. */
    static Write of(Doubt doubt) {
        Write write = of(
                        doubt.getRequestId(),
                        requireNonNullElse(doubt.getKey(), ""),
                        Sources.place(doubt.getSource()),
                        doubt.getCommand(),
                        doubt.getSentAt(),
                        doubt.getSent())
                .from(UnrecordedDoubts.includes(doubt) ? Origin.UNRECORDED : Origin.DOUBT);
        if (doubt.getState() == DoubtState.OPEN) {
            return write;
        }
        Basis basis = DoubtRecords.basisOf(doubt);
        boolean partial = basis == Basis.LATE_ACK
                && requireNonNullElse(doubt.getNote(), "").startsWith(Status.PARTIAL.name());
        return write.ended(
                partial
                        ? WriteState.PARTIAL
                        : WriteState.valueOf(doubt.getState().name()),
                basis,
                "");
    }

    Write ended(WriteState now, @Nullable Basis by, String face) {
        return new Write(requestId, key, source, command, sentAt, sent, params, simple, now, by, origin, face);
    }

    Write from(Origin known) {
        return new Write(requestId, key, source, command, sentAt, sent, params, simple, state, basis, known, faceValue);
    }

    /** What tells it from every other write. */
    List<Object> name() {
        return List.of(requestId, source, sentAt);
    }

    boolean isUnrecorded() {
        return origin == Origin.UNRECORDED;
    }

    /** Whether the SMP has itself said what came of it. */
    boolean isAcknowledged() {
        return basis == Basis.ACK || basis == Basis.LATE_ACK;
    }

    boolean hasRun() {
        return state == WriteState.APPLIED || state == WriteState.PARTIAL;
    }

    /** A parameter or the id. */
    @Nullable
    String value(String field) {
        return field.equals(REQUEST_ID) ? DelimitedText.tidy(requestId) : params.get(field);
    }

    /** The SMP knows the id only from a parameter. */
    boolean toldSmp(String field) {
        return field.equals(REQUEST_ID) ? params.containsValue(value(field)) : params.containsKey(field);
    }

    /** Null for a batch, and for a command with none. */
    @Nullable
    BigDecimal amount() {
        String text = params.getOrDefault(AMOUNTS.get(0), params.getOrDefault(AMOUNTS.get(1), faceValue));
        return simple ? Cells.number(text) : null;
    }

    void writeTo(DataOutput out) throws IOException {
        for (String text : List.of(
                requestId,
                key,
                source,
                command,
                sent,
                state.name(),
                basis == null ? "" : basis.name(),
                origin.name(),
                faceValue)) {
            out.writeUTF(text);
        }
        out.writeLong(sentAt.toEpochMilli());
    }

    static Write readFrom(DataInput in) throws IOException {
        String requestId = in.readUTF();
        String key = in.readUTF();
        String source = in.readUTF();
        String command = in.readUTF();
        String sent = in.readUTF();
        WriteState state = WriteState.valueOf(in.readUTF());
        String basis = in.readUTF();
        Origin origin = Origin.valueOf(in.readUTF());
        String faceValue = in.readUTF();
        return of(requestId, key, source, command, Instant.ofEpochMilli(in.readLong()), sent)
                .from(origin)
                .ended(state, basis.isEmpty() ? null : Basis.valueOf(basis), faceValue);
    }
}
