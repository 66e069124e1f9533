package io.smoibridge.service.tools.send;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.tools.terminal.Terminal;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Tells the operator how one command has ended, and how to repeat a write safely. */
public record SendDialogue(Terminal terminal, boolean json) {

    /** A null id or key is chosen here. */
    public Status throughKafka(
            KafkaSender sender, TypedCommand typed, @Nullable String id, @Nullable String key, Duration timeout) {
        String requestId = id == null ? "send-" + UUID.randomUUID() : id;
        if (id == null && !typed.spec().readOnly()) {
            // Said first, so that it is known even after Ctrl-C.
            terminal.remark("To repeat this write safely, add --id " + requestId);
        }
        try {
            return show(sender.send(typed, requestId, key, timeout));
        } catch (NoReplyException e) {
            terminal.remark(String.valueOf(e.getMessage()));
            if (!typed.spec().readOnly()) {
                terminal.remark(
                        "The write may have run. Repeat it with --id " + requestId + " and it runs at most once.");
            }
            return Status.UNKNOWN;
        }
    }

    public Status show(Reply reply) {
        if (json) {
            terminal.json(Wire.REPLY.json(reply));
        } else {
            ReplyView.print(reply, terminal);
        }
        return reply.getStatus();
    }
}
