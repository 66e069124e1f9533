package io.smoibridge.service.request;

import io.smoibridge.client.SmoiClient;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.Reply;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.flow.Permit;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.request.admission.AdmittedRequest;
import io.smoibridge.service.request.reply.AckAssembler;
import io.smoibridge.service.request.reply.ErrorCode;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends admitted requests to the SMP, and turns what comes back into replies. Owned by the pipeline thread. */
public final class CommandSender {

    /** Each send ends in {@link #ended} or {@link #sendAgain}. */
    interface Listener {
        void streamed(Reply part);

        /** With how long the SMP took to answer, or {@link Permit#NO_ACK}. */
        void ended(Reply outcome, long ackNanos);

        /** A write's ACK came after its time-out. */
        void endedLate(Reply outcome);

        /** The command certainly did not run, or is a read. */
        void sendAgain();
    }

    private final Catalogue catalogue;
    private final long leaseNanos;
    private final int replyBytes;
    private final PipelineThread thread;
    private final Time time;
    private final BridgeMetrics metrics;

    public CommandSender(BridgeConfig config, PipelineThread thread, Time time, BridgeMetrics metrics) {
        this.catalogue = config.smp().catalogue();
        this.leaseNanos = config.claimLease().toNanos();
        this.replyBytes = config.limits().replyBytes();
        this.thread = thread;
        this.time = time;
        this.metrics = metrics;
    }

    Dispatch dispatch(AdmittedRequest request, Listener listener) {
        return new Dispatch(request, listener);
    }

    /** All sends of one request. */
    final class Dispatch implements Smp.AckListener {

        private final AdmittedRequest request;
        private final Listener listener;
        private int sends;
        private long sentAt;
        private @Nullable AckAssembler ack;

        /** Held back for a moment, since the last part belongs to the final reply and is known as such only afterwards. */
        private @Nullable Reply heldPart;

        private Dispatch(AdmittedRequest request, Listener listener) {
            this.request = request;
            this.listener = listener;
        }

        void sendRead() {
            sendWithin(time.nanoTime());
        }

        /** The claim's lease runs from {@code ownedAt}, so a process that wakes from a freeze finds it over. */
        void sendWrite(long ownedAt) {
            sendWithin(ownedAt);
        }

        private void sendWithin(long leaseFrom) {
            ack = null;
            sentAt = time.nanoTime();
            long leaseLeft = leaseNanos - (sentAt - leaseFrom);
            request.command()
                    .send(sentAt + Math.min(leaseLeft, request.timeLeft(time).toNanos()), this);
        }

        @Override
        public void part(Message part) {
            ack().add(part);
            if (request.stream()) {
                publishHeldPart();
                heldPart = ack().latestPart();
                thread.execute(this::publishHeldPart);
            }
        }

        @Override
        public void complete() {
            heldPart = null;
            long took = time.nanoTime() - sentAt;
            metrics.smpAnswered(took);
            AckAssembler whole = ack();
            ack = null;
            if (whole.resendable() && maySendAgain()) {
                listener.sendAgain();
            } else {
                listener.ended(whole.complete(), took);
            }
        }

        @Override
        public void notSent() {
            listener.sendAgain();
        }

        @Override
        public void unanswered(boolean timedOut, boolean linkSuspect) {
            publishHeldPart();
            if (request.write() == null && linkSuspect && maySendAgain()) {
                listener.sendAgain();
            } else if (timedOut) {
                breakOff(ErrorCode.TIMEOUT, "The SMP did not answer within ack-timeout.");
            } else {
                breakOff(ErrorCode.LINK_LOST, "The link or session ended before the SMP answered.");
            }
        }

        @Override
        public void late(List<Message> parts) {
            parts.forEach(ack()::add);
            listener.endedLate(ack().complete());
        }

        private boolean maySendAgain() {
            return ++sends < SmoiClient.MOST_SENDS;
        }

        private void breakOff(ErrorCode code, String why) {
            listener.ended(ack().brokenOff(code, why + " The command may have run."), Permit.NO_ACK);
        }

        private AckAssembler ack() {
            if (ack == null) {
                ack = new AckAssembler(request.subject(), request.spec(), catalogue, replyBytes);
            }
            return ack;
        }

        private void publishHeldPart() {
            if (heldPart != null) {
                listener.streamed(heldPart);
                heldPart = null;
            }
        }
    }
}
