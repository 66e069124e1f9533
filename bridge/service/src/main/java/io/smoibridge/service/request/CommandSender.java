package io.smoibridge.service.request;

import static java.util.Objects.requireNonNull;

import io.smoibridge.client.SmoiClient;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.reply.AckAssembler;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.RetnInterpreter;
import io.smoibridge.service.request.admission.AdmittedRequest;
import io.smoibridge.service.smp.Permit;
import io.smoibridge.service.smp.SmpTransport;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.tracing.SmpSpan;
import io.smoibridge.service.tracing.Tracing;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends admitted requests to the SMP, turns what comes back into replies, and tells each send's permit how the SMP fared.
 * Owned by the pipeline thread.
 */
public final class CommandSender {

    /** Each send ends in {@link #ended} or {@link #sendAgain}. */
    interface Listener {
        void streamed(Reply part);

        void ended(Reply outcome);

        /** A write's ACK came after its time-out. */
        void endedLate(Reply outcome);

        /** The command certainly did not run, or is a read. */
        void sendAgain(Duration pause);
    }

    /** It doubles with each busy answer to the same request. */
    private static final Duration FIRST_BUSY_PAUSE = Duration.ofMillis(50);

    private static final int MOST_BUSY_DOUBLINGS = 6;

    private final RetnInterpreter codes;
    private final ReturnCodeReporter reporter;

    private final long leaseNanos;
    private final int replyBytes;
    private final PipelineThread thread;
    private final Time time;
    private final BridgeMetrics metrics;
    private final Tracing tracing;

    /** A reply joins ACK text of at most so many bytes. */
    public CommandSender(CommandRules rules, Duration claimLease, int replyBytes, PipelineContext context) {
        this.codes = new RetnInterpreter(rules.catalogue(), rules.unlistedCodesRefuse());
        this.reporter = new ReturnCodeReporter(rules, context.metrics());
        this.leaseNanos = claimLease.toNanos();
        this.replyBytes = replyBytes;
        this.thread = context.thread();
        this.time = context.time();
        this.metrics = context.metrics();
        this.tracing = context.tracing();
    }

    Dispatch dispatch(AdmittedRequest request, Listener listener) {
        return new Dispatch(request, listener);
    }

    /** All sends of one request. */
    final class Dispatch implements SmpTransport.AckListener {

        private final AdmittedRequest request;
        private final Listener listener;
        private int sends;
        private int busyAnswers;
        private @Nullable Permit permit;
        private long sentAt;
        private long firstPartAt;
        private @Nullable AckAssembler ack;
        private SmpSpan span = SmpSpan.NONE;

        /** Held back for a moment, since the last part belongs to the final reply and is known as such only afterwards. */
        private @Nullable Reply heldPart;

        private Dispatch(AdmittedRequest request, Listener listener) {
            this.request = request;
            this.listener = listener;
        }

        /** A claim's lease runs from before its commit, so a process that wakes from a freeze finds it over. */
        void send(Permit held, long leaseFrom) {
            permit = held;
            ack = null;
            span = tracing.send(request.record(), request.spec().name());
            sentAt = time.nanoTime();
            long leaseLeft = leaseNanos - (sentAt - leaseFrom);
            request.command()
                    .send(sentAt + Math.min(leaseLeft, request.timeLeft(time).toNanos()), this);
        }

        @Override
        public void part(Message part) {
            if (ack == null) {
                firstPartAt = time.nanoTime();
            }
            ack().add(part);
            reporter.saw(request.spec(), part);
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
            if (whole.isBusy()) {
                span.end(SmpSpan.End.BUSY, null);
                backOff();
                return;
            }
            Reply outcome = whole.complete();
            span.end(SmpSpan.End.ANSWERED, outcome.getRetn());
            if (whole.resendable() || outcome.getStatus() == Status.UNKNOWN) {
                failed(false, outcome.getRetn() == null ? "an ACK that cannot be read" : "RETN=" + outcome.getRetn());
            } else {
                requireNonNull(permit).answered(request.spec().name(), firstPartAt - sentAt, took);
            }
            if (whole.resendable() && maySendAgain()) {
                listener.sendAgain(Duration.ZERO);
            } else {
                listener.ended(outcome);
            }
        }

        @Override
        public void notSent() {
            span.end(SmpSpan.End.NOT_SENT, null);
            listener.sendAgain(Duration.ZERO);
        }

        @Override
        public void unanswered(boolean timedOut, boolean linkSuspect) {
            span.end(timedOut ? SmpSpan.End.TIMEOUT : SmpSpan.End.LINK_LOST, null);
            publishHeldPart();
            failed(timedOut, timedOut ? "no ACK within ack-timeout" : "the loss of its link or session");
            if (request.write() == null && linkSuspect && maySendAgain()) {
                listener.sendAgain(Duration.ZERO);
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

        /** Only a request's first busy answer counts against the SMP, so that one locked account holds up no others. */
        private void backOff() {
            metrics.smpBusy();
            if (busyAnswers == 0) {

                requireNonNull(permit).busy();
            }
            listener.sendAgain(FIRST_BUSY_PAUSE.multipliedBy(1L << Math.min(busyAnswers++, MOST_BUSY_DOUBLINGS)));
        }

        private void failed(boolean timedOut, String what) {

            requireNonNull(permit).failed(timedOut, what);
        }

        private boolean maySendAgain() {
            return ++sends < SmoiClient.MOST_SENDS;
        }

        private void breakOff(ErrorCode code, String why) {
            listener.ended(ack().brokenOff(code, why + " The command may have run."));
        }

        private AckAssembler ack() {
            if (ack == null) {
                ack = new AckAssembler(request.subject(), request.spec(), codes, replyBytes);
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
