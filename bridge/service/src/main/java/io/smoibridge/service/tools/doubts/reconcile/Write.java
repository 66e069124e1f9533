package io.smoibridge.service.tools.doubts.reconcile;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.service.doubts.Sources;
import io.smoibridge.service.doubts.UnrecordedDoubts;
import io.smoibridge.service.tools.doubts.sheet.Cells;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A write that the bridge sent, in the terms that a row of the log can be compared with.
 *
 * @param source the request's {@code topic/partition@offset}
 * @param params those that have one value which is not masked
 * @param simple false for a batch, and for a command that was too long to be kept whole
 * @param unrecorded whether it is one of the {@link UnrecordedDoubts}, whose time and parameters are not those of a send
 */
public record Write(
        String requestId,
        String source,
        String command,
        Instant sentAt,
        Map<String, String> params,
        boolean simple,
        boolean unrecorded) {

    /** Stands among parameters' names, which are in upper case. */
    public static final String REQUEST_ID = "requestId";

    private static final String MASKED = "***";

    /** Well short of where the ledger cuts a command off, which it does without a mark. */
    private static final int SURELY_WHOLE = 4096;

    public static Write of(String requestId, String source, String command, Instant sentAt, String sent) {
        Map<String, String> params = new HashMap<>();
        boolean simple = sent.length() <= SURELY_WHOLE;
        try {
            Command parsed = simple ? MmlParser.parseCommand(sent) : new Command(command, Map.of());
            for (Map.Entry<String, Value> param : parsed.params().entrySet()) {
                if (param.getValue() instanceof Value.Text text) {
                    params.put(param.getKey(), DelimitedText.tidy(text.text()));
                } else if (param.getValue() instanceof Value.Bare bare) {
                    params.put(param.getKey(), bare.text());
                } else {
                    simple = false;
                }
            }
        } catch (MmlException e) {
            simple = false;
        }
        params.values().removeIf(value -> value.isEmpty() || value.equals(MASKED));
        return new Write(requestId, source, command, sentAt, params, simple, false);
    }

    public static Write of(Doubt doubt) {
        Write write = of(
                doubt.getRequestId(),
                Sources.place(doubt.getSource()),
                doubt.getCommand(),
                doubt.getSentAt(),
                doubt.getSent());
        return new Write(
                write.requestId,
                write.source,
                write.command,
                write.sentAt,
                write.params,
                write.simple,
                UnrecordedDoubts.includes(doubt));
    }

    /** A parameter or the id. */
    @Nullable
    String value(String field) {
        return field.equals(REQUEST_ID) ? DelimitedText.tidy(requestId) : params.get(field);
    }

    /** What a row of this write may show for the field. A retry under a new id may carry the old one in its comment. */
    List<String> possible(String field) {
        Stream<String> carried = field.equals(REQUEST_ID) ? params.values().stream() : Stream.empty();
        return Stream.concat(Stream.ofNullable(value(field)), carried)
                .map(Cells::blurred)
                .toList();
    }

    /** The SMP knows the id only from a parameter. */
    boolean toldSmp(String field) {
        return field.equals(REQUEST_ID) ? params.containsValue(value(field)) : params.containsKey(field);
    }

    boolean isSame(Write other) {
        return requestId.equals(other.requestId) && source.equals(other.source) && sentAt.equals(other.sentAt);
    }
}
