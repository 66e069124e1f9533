package io.smoibridge.service.reply;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.Part;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins the parts of one ACK into a reply, up to a size. Owned by the pipeline thread. */
public final class AckAssembler {

    private final ReplySubject subject;
    private final CommandSpec spec;
    private final RetnInterpreter codes;
    private final AckVerdict verdict;
    private final List<Message> earlier = new ArrayList<>(0);
    private @Nullable Message last;
    private long room;
    private int parts;
    private boolean truncated;

    /** @param maxBytes of the parts before the last, counted as the length of their text */
    public AckAssembler(ReplySubject subject, CommandSpec spec, RetnInterpreter codes, int maxBytes) {
        this.subject = subject;
        this.spec = spec;
        this.codes = codes;
        this.verdict = new AckVerdict(!spec.readOnly());
        this.room = maxBytes;
    }

    public void add(Message part) {
        Integer retn = part.retn();
        verdict.add(part, retn == null || retn == 0 ? null : codes.meaning(spec, retn));
        if (last != null) {
            room -= last.text().length();
            truncated |= room < 0;
            if (!truncated) {
                earlier.add(last);
            }
        }
        last = part;
        parts++;
    }

    /** The latest part as a streamed reply, or null if none has come. */
    public @Nullable Reply latestPart() {
        if (last == null) {
            return null;
        }
        Reply reply = subject.blank(Status.IN_PROGRESS);
        fill(reply, List.of(), last);
        reply.setPart(parts);
        return reply;
    }

    /** See {@link AckVerdict#resendable}. */
    public boolean resendable() {
        return verdict.resendable();
    }

    /** Whether the SMP was too busy to look at the command. */
    public boolean isBusy() {
        return verdict.isBusy();
    }

    /** The reply once the last part has come. */
    public Reply complete() {
        Reply reply = subject.blank(verdict.status());
        reply.setError(verdict.error());
        return withParts(reply);
    }

    /** The reply where the last part did not come, with those that did. */
    public Reply brokenOff(ErrorCode code, String message) {
        return withParts(subject.unknown(code, message));
    }

    private Reply withParts(Reply reply) {
        if (last != null) {
            fill(reply, earlier, last);
            reply.setTruncated(truncated);
        }
        return reply;
    }

    private void fill(Reply reply, List<Message> before, Message part) {
        reply.setRetn(part.retn());
        reply.setDesc(part.desc());
        reply.setParams(part.params());
        reply.setRows(part.rows());
        reply.setRaw(part.understood() ? null : part.text());
        if (before.isEmpty()) {
            return;
        }
        // Rows after a cut are left out, so that those which remain are the table's beginning, with no hole in it.
        List<Message> all = Stream.concat(before.stream(), Stream.of(part)).toList();
        reply.setRows((truncated ? before : all)
                .stream().flatMap(each -> each.rows().stream()).toList());
        reply.setEarlierParts(before.stream()
                .map(each -> new Part(each.retn(), each.desc(), each.params()))
                .toList());
        String raw = all.stream()
                .filter(each -> !each.understood())
                .map(Message::text)
                .collect(Collectors.joining("\n"));
        reply.setRaw(raw.isEmpty() ? null : raw);
    }
}
