package io.smoibridge.service.pipeline;

import io.smoibridge.client.SmoiException;
import io.smoibridge.client.UnansweredException;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.Reply;
import io.smoibridge.service.admission.Order;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.JoinedAck;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Sends one order and turns what comes back into a reply. Owned by the pipeline thread. */
final class Exchange {

    /** A command that kills its session or link each time must not hold its key for ever. */
    private static final int MOST_SENDS = 5;

    private final Smp smp;
    private final Order order;
    private final Consumer<Reply> streamed;
    private int sends;

    /** Held back for a moment, since the last part belongs to the final reply and is known as such only afterwards. */
    private @Nullable Reply heldPart;

    Exchange(Smp smp, Order order, Consumer<Reply> streamed) {
        this.smp = smp;
        this.order = order;
        this.streamed = streamed;
    }

    /**
     * Emits the outcome, or fails with {@link Resend}.
     *
     * @param leaseFrom a {@link System#nanoTime}; a process that wakes from a freeze finds the lease over
     * @param lateOutcome hears of an ACK that comes after its time-out
     */
    Mono<Reply> send(long leaseFrom, @Nullable Consumer<Reply> lateOutcome) {
        JoinedAck ack = new JoinedAck(order.subject(), order.spec(), smp.catalogue(), smp.replyBytes());
        long now = System.nanoTime();
        long lease = smp.lease().toNanos() - (now - leaseFrom);
        long sendBy = now + Math.min(lease, order.timeLeft(smp.clock()).toNanos());
        return smp.client()
                .send(order.call(), sendBy, lateOutcome == null ? null : parts -> late(ack, parts, lateOutcome))
                .reduce(ack, this::add)
                .map(whole -> answered(whole, now))
                .onErrorResume(SmoiException.class, error -> Mono.just(unanswered(ack, error)));
    }

    private JoinedAck add(JoinedAck ack, Message part) {
        ack.add(part);
        if (order.request().getStream()) {
            publishHeldPart();
            heldPart = ack.latestPart();
            smp.loop().execute(this::publishHeldPart);
        }
        return ack;
    }

    private void publishHeldPart() {
        if (heldPart != null) {
            streamed.accept(heldPart);
            heldPart = null;
        }
    }

    private Reply answered(JoinedAck ack, long sentAt) {
        heldPart = null;
        smp.metrics().smpAnswered(System.nanoTime() - sentAt);
        if (ack.resendable() && ++sends < MOST_SENDS) {
            throw new Resend();
        }
        return ack.complete();
    }

    private Reply unanswered(JoinedAck ack, SmoiException error) {
        publishHeldPart();
        if (!(error instanceof UnansweredException unanswered)) {
            throw new Resend();
        }
        if (order.spec().readOnly() && unanswered.linkSuspect() && ++sends < MOST_SENDS) {
            throw new Resend();
        }
        return unanswered.reason() == UnansweredException.Reason.TIMEOUT
                ? ack.brokenOff(
                        ErrorCode.TIMEOUT, "The SMP did not answer within ack-timeout. The command may have run.")
                : ack.brokenOff(
                        ErrorCode.LINK_LOST,
                        "The link or session ended before the SMP answered. The command may have run.");
    }

    private void late(JoinedAck ack, List<Message> parts, Consumer<Reply> lateOutcome) {
        smp.loop().execute(() -> {
            parts.forEach(ack::add);
            lateOutcome.accept(ack.complete());
        });
    }
}
