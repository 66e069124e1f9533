package io.smoibridge.service.tools.send;

import io.smoibridge.client.Call;
import io.smoibridge.client.CommandTooLargeException;
import io.smoibridge.client.NotSentException;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.client.SmoiSettings;
import io.smoibridge.client.SmoiStatus;
import io.smoibridge.client.UnansweredException;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.config.Limits;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.reply.AckAssembler;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.ReplySubject;
import io.smoibridge.service.reply.RetnInterpreter;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Duration;
import java.util.Objects;

/** Sends one command once, over a session of its own, and judges the ACK as the bridge would. */
public final class DirectSender {
    private static final Source NO_RECORD = new Source("", -1, -1L);

    private final SmoiSettings settings;
    private final CommandRules rules;
    private final Limits limits;
    private final Route route;

    public DirectSender(SmoiSettings settings, CommandRules rules, Limits limits, Route route) {
        this.settings = settings;
        this.rules = rules;
        this.limits = limits;
        this.route = route;
    }

    /** Throws {@link ToolException} only where the command was certainly not sent. */
    public Reply send(TypedCommand typed, Duration timeout) {
        long sendBy = System.nanoTime() + timeout.toNanos();
        AckAssembler ack = new AckAssembler(
                new ReplySubject(null, typed.command().name(), NO_RECORD),
                typed.spec(),
                new RetnInterpreter(rules.catalogue(), rules.unlistedCodesRefuse()),
                limits.replyBytes());
        try (SmoiClient client = SmoiClient.start(
                settings.toBuilder().connections(1).sessionsPerConnection(1).build())) {
            Call call = prepare(client, typed);
            awaitSession(client, timeout);
            client.send(call, sendBy, null).doOnNext(ack::add).blockLast();
            return ack.complete();
        } catch (NotSentException e) {
            throw new ToolException("Not sent: " + e.getMessage(), e);
        } catch (UnansweredException e) {
            boolean timedOut = e.reason() == UnansweredException.Reason.TIMEOUT;
            return ack.brokenOff(timedOut ? ErrorCode.TIMEOUT : ErrorCode.LINK_LOST, String.valueOf(e.getMessage()));
        }
    }

    private Call prepare(SmoiClient client, TypedCommand typed) {
        try {
            return client.prepare(typed.spec(), typed.command(), route.terminal());
        } catch (MmlException | CommandTooLargeException e) {
            throw new RefusedException(String.valueOf(e.getMessage()));
        }
    }

    /** With one endpoint the first problem is final. With more, the client gets its time to try the others. */
    private void awaitSession(SmoiClient client, Duration timeout) {
        boolean onlyEndpoint = settings.endpoints().size() == 1;
        SmoiStatus last = client.status()
                .takeUntil(status -> status.capacity() > 0 || (onlyEndpoint && status.problem() != null))
                .take(timeout)
                .blockLast();
        if (last == null || last.capacity() == 0) {
            String problem = last == null ? null : last.problem();
            throw new ToolException("Not sent: " + Objects.requireNonNullElse(problem, "no session in time"));
        }
    }
}
