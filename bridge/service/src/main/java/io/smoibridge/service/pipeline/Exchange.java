package io.smoibridge.service.pipeline;

import io.smoibridge.client.SmoiException;
import io.smoibridge.client.UnansweredException;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.Reply;
import io.smoibridge.service.admission.Order;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.JoinedAck;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;

/** Sends one order and turns what comes back into a reply. Owned by the pipeline thread. */
final class Exchange implements CoreSubscriber<Message> {
    /** Each send ends in {@link #ended} or {@link #sendAgain}. */
    interface Listener {
        void streamed(Reply part);

        void ended(Reply outcome);

        /** A write's ACK came after its time-out. */
        void endedLate(Reply outcome);

        /** The command certainly did not run, or is a read. */
        void sendAgain();
    }

    /** A command that kills its session or link each time must not hold its key for ever. */
    private static final int MOST_SENDS = 5;

    /** With slower answers, the time that a slot stands empty for a claim no longer matters. */
    private static final long PROMPT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Smp smp;
    private final Order order;
    private final Listener listener;
    private int sends;
    private long sentAt;
    private boolean prompt;
    private @Nullable JoinedAck ack;

    /** Held back for a moment, since the last part belongs to the final reply and is known as such only afterwards. */
    private @Nullable Reply heldPart;

    Exchange(Smp smp, Order order, Listener listener) {
        this.smp = smp;
        this.order = order;
        this.listener = listener;
    }

    /** @param leaseFrom a {@link System#nanoTime}; a process that wakes from a freeze finds the lease over */
    void send(long leaseFrom) {
        ack = null;
        sentAt = System.nanoTime();
        long lease = smp.lease().toNanos() - (sentAt - leaseFrom);
        long sendBy = sentAt + Math.min(lease, order.timeLeft(smp.clock()).toNanos());
        smp.client()
                .send(order.call(), sendBy, order.write() == null ? null : this::late)
                .subscribe(this);
    }

    @Override
    public void onSubscribe(Subscription parts) {
        parts.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(Message part) {
        smp.thread().guard(() -> {
            ack().add(part);
            if (order.stream()) {
                publishHeldPart();
                heldPart = ack().latestPart();
                smp.thread().execute(this::publishHeldPart);
            }
        });
    }

    @Override
    public void onComplete() {
        smp.thread().guard(this::answered);
    }

    @Override
    public void onError(Throwable error) {
        if (error instanceof SmoiException failure) {
            smp.thread().guard(() -> unanswered(failure));
        } else {
            smp.thread().fail(error);
        }
    }

    boolean wasPrompt() {
        return prompt;
    }

    private JoinedAck ack() {
        if (ack == null) {
            ack = new JoinedAck(order.subject(), order.call().spec(), smp.catalogue(), smp.replyBytes());
        }
        return ack;
    }

    private void publishHeldPart() {
        if (heldPart != null) {
            listener.streamed(heldPart);
            heldPart = null;
        }
    }

    private void answered() {
        heldPart = null;
        long took = System.nanoTime() - sentAt;
        prompt = took < PROMPT_NANOS;
        smp.metrics().smpAnswered(took);
        JoinedAck whole = ack();
        ack = null;
        if (whole.resendable() && ++sends < MOST_SENDS) {
            listener.sendAgain();
        } else {
            listener.ended(whole.complete());
        }
    }

    private void unanswered(SmoiException error) {
        publishHeldPart();
        if (!(error instanceof UnansweredException unanswered)
                || (order.write() == null && unanswered.linkSuspect() && ++sends < MOST_SENDS)) {
            listener.sendAgain();
        } else if (unanswered.reason() == UnansweredException.Reason.TIMEOUT) {
            listener.ended(ack().brokenOff(
                            ErrorCode.TIMEOUT, "The SMP did not answer within ack-timeout. The command may have run."));
        } else {
            listener.ended(ack().brokenOff(
                            ErrorCode.LINK_LOST,
                            "The link or session ended before the SMP answered. The command may have run."));
        }
    }

    private void late(List<Message> parts) {
        smp.thread().execute(() -> {
            parts.forEach(ack()::add);
            listener.endedLate(ack().complete());
        });
    }
}
