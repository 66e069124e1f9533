package io.smoibridge.service.tools.find;

import static io.smoibridge.service.doubts.Sources.place;
import static java.util.Objects.requireNonNullElse;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Request;
import io.smoibridge.service.doubts.UnrecordedDoubts;
import io.smoibridge.service.tools.terminal.Terminal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A trace laid out for people. */
final class TraceText {
    private static final int ROWS_SHOWN = 3;

    private final Terminal terminal;
    private final Masking masking;

    private TraceText(Terminal terminal, Masking masking) {
        this.terminal = terminal;
        this.masking = masking;
    }

    static void print(Trace trace, Masking masking, Terminal terminal) {
        terminal.line(requireNonNullElse(trace.id, "(no id)") + "  " + trace.state()
                + (trace.isReplay() ? "  (a repeat, answered from the ledger and not sent again)" : ""));
        TraceText text = new TraceText(terminal, masking);
        text.request(trace);
        if (trace.streamedParts > 0) {
            text.row("streamed", "parts: " + trace.streamedParts);
        }
        trace.answers.forEach(text::answer);
        if (trace.answers.isEmpty()) {
            text.row("reply", whyNone(trace));
        }
        if (trace.doubt != null) {
            text.doubt(masking.doubt(trace.doubt));
        }
    }

    private void request(Trace trace) {
        Arrival arrival = trace.arrival;
        String where = place(trace.source) + (trace.key == null ? ", no key" : ", key " + trace.keyText());
        if (arrival == null) {
            row("came", where + ". Kafka no longer has the request.");
            return;
        }
        row("came", (arrival.at() == null ? "undated" : arrival.at()) + "  " + where);
        Request request = masking.request();
        if (request == null) {
            row("not valid", (arrival.command() == null ? "" : arrival.command() + ": ") + arrival.problem());
        } else {
            row("command", request.getCommand() + "  " + fields(request.getParams()));
            if (request.getDeadline() != null) {
                row("deadline", request.getDeadline().toString());
            }
        }
        if (arrival.replyTopic() != null) {
            row("reply to", arrival.replyTopic());
        }
        trace.copies.forEach(copy -> row("forwarded", "to " + place(copy)));
    }

    private void answer(Trace.Answer answer) {
        Reply reply = masking.reply(answer.reply());
        row("reply", answer.at() + "  " + place(answer.place()));
        ReplyError error = reply.getError();
        row(
                "",
                Stream.of(
                                reply.getStatus().name(),
                                reply.getRetn() == null ? null : "RETN=" + reply.getRetn(),
                                reply.getDesc(),
                                error == null ? null : error.getCode() + ": " + error.getMessage())
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining("  ")));
        Stream.concat(Stream.of(reply.getParams()), reply.getRows().stream().limit(ROWS_SHOWN))
                .filter(fields -> !fields.isEmpty())
                .forEach(fields -> row("", fields(fields)));
        if (reply.getRows().size() > ROWS_SHOWN) {
            row("", "--json shows all " + reply.getRows().size() + " rows.");
        }
        if (reply.getRaw() != null) {
            row("", "as the SMP wrote it: " + reply.getRaw());
        }
    }

    private void doubt(Doubt doubt) {
        row(
                "doubt",
                doubt.getState()
                        + (doubt.getState() == DoubtState.OPEN
                                ? ": it may have run"
                                : " by " + doubt.getResolvedBy() + " at " + doubt.getResolvedAt()
                                        + (doubt.getNote() == null ? "" : ": " + doubt.getNote())));
        row(
                "",
                UnrecordedDoubts.includes(doubt)
                        ? doubt.getCause() + ": " + doubt.getSent() + " may have been sent at " + doubt.getSentAt()
                                + " or later"
                        : doubt.getCause() + " after sending " + doubt.getSent() + " at " + doubt.getSentAt());
    }

    private static String whyNone(Trace trace) {
        if (trace.heldBack) {
            return "None yet. It is in or behind a transaction that is still open, so no bridge can read it.";
        }
        return trace.uncommitted
                ? "None yet. It waits its turn, or is at the SMP now. 'smoi-bridge status' shows the backlog."
                : "None was found, though the bridge is past this request, which may have run. Kafka may have deleted the reply.";
    }

    private void row(String label, String text) {
        terminal.line(String.format("  %-10s %s", label, text).stripTrailing());
    }

    private static String fields(Map<String, ?> fields) {
        return fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + value(field.getValue()))
                .collect(Collectors.joining(", "));
    }

    /** Lists and ranges as MML writes them. */
    private static String value(Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(TraceText::value).collect(Collectors.joining("&"));
        }
        return value instanceof Range range ? range.getFrom() + "&&" + range.getTo() : value.toString();
    }
}
