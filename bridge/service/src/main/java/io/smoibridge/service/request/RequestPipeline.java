package io.smoibridge.service.request;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.forwarding.Forwarder;
import io.smoibridge.service.forwarding.Placement;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.reply.FinalReply;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.reply.ReplyAddress;
import io.smoibridge.service.request.admission.Admission;
import io.smoibridge.service.request.admission.AdmittedRequest;
import io.smoibridge.service.request.admission.Decision;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.request.claim.WriteAttempt;
import io.smoibridge.service.smp.Permit;
import io.smoibridge.service.smp.PermitLane;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.tracing.Tracing;
import java.time.Duration;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * The path of a request, from its turn in its key's order to its reply. The methods stand in the order of the steps.
 *
 * <pre>
 * decode → look up → forward or admit → wait for a permit → claim ═╗→ send → settle → reply ═╗
 *                                                ▲                 ╚═══ Kafka transactions ══╝
 *                                                └── it certainly did not run, or it is a read whose link failed
 * </pre>
 *
 * A read skips the claim. A request that is refused, or whose outcome the ledger has, goes straight to its reply. One
 * that is forwarded starts again in its key's home partition. There is one pipeline for each partition in service, and
 * the pipeline thread owns it.
 */
public final class RequestPipeline {

    private final RecordFormats formats;
    private final Admission admission;
    private final Forwarder forwarder;
    private final PermitLane permits;
    private final ClaimTracker claims;
    private final CommandSender sender;
    private final ReplyWriter replies;
    private final Tracing tracing;
    private final PipelineThread thread;
    private final Time time;

    public RequestPipeline(
            RecordFormats formats,
            Admission admission,
            Forwarder forwarder,
            PermitLane permits,
            ClaimTracker claims,
            CommandSender sender,
            ReplyWriter replies,
            PipelineContext context) {
        this.formats = formats;
        this.admission = admission;
        this.forwarder = forwarder;
        this.permits = permits;
        this.claims = claims;
        this.sender = sender;
        this.replies = replies;
        this.tracing = context.tracing();
        this.thread = context.thread();
        this.time = context.time();
    }

    /**
     * Completes in the task that stages the reply and a write's outcome, or the forwarded copy, so what the subscriber
     * stages then commits with them. It never completes if the partition is handed over first.
     */
    public Mono<?> serve(ConsumerRecord<byte[], byte[]> polled) {
        ConsumerRecord<byte[], byte[]> record = forwarder.original(polled);
        Mono<FinalReply> serving = replies.addressOf(record).flatMap(address -> formats.read(Wire.REQUEST, record)
                .flatMap(request -> lookUp(record, request, address))
                .onErrorResume(BadRecordException.class, bad -> Mono.just(replies.reject(record, bad)))
                .doOnNext(reply -> replies.writeFinal(record, address, reply)));
        return tracing.request(record, serving, FinalReply::reply);
    }

    /** Whether a bridge has forwarded the record here. */
    public boolean isCopy(ConsumerRecord<byte[], byte[]> polled) {
        return forwarder.isCopy(polled);
    }

    /**
     * The ledger is asked first, wherever the key's home is. The write may have run here before the topic grew or before
     * forwarding began, and its repeat must be refused by no policy or deadline.
     */
    private Mono<FinalReply> lookUp(ConsumerRecord<byte[], byte[]> record, Request request, ReplyAddress address) {
        if (!admission.mayHaveRun(record, request)) {
            return place(record, request, address, null);
        }
        return admission.lookUp(request).singleOptional().flatMap(stored -> {
            Reply replay = stored.isEmpty() ? null : admission.replay(record, request, stored.get());
            return replay != null
                    ? Mono.just(FinalReply.of(replay))
                    : place(
                            record,
                            request,
                            address,
                            stored.map(Entry.Outcome::stamp).orElse(null));
        });
    }

    /** @param other the claim of another write with that id in this partition's ledger. This one may have run at its home all the same. */
    private Mono<FinalReply> place(
            ConsumerRecord<byte[], byte[]> record,
            Request request,
            ReplyAddress address,
            @Nullable ClaimMetadata other) {
        // An old home that has forgotten a write must not pass its retry on to one that never knew it.
        Placement placement = admission.isBelowFloor(record, request) && forwarder.isHomeOf(record)
                ? Placement.Way.HERE
                : forwarder.place(record, request, other);
        if (placement instanceof Placement.Refused refused) {
            return Mono.just(FinalReply.of(refused.reply()));
        }
        return switch ((Placement.Way) placement) {
            case HERE -> admit(record, request, address);
            case ID_TAKEN -> Mono.just(FinalReply.of(Admission.refuseReuse(record, request)));
            case FORWARDED -> Mono.empty();
            case WAITS -> Mono.never();
        };
    }

    private Mono<FinalReply> admit(ConsumerRecord<byte[], byte[]> record, Request request, ReplyAddress address) {
        Decision decision = admission.admit(record, request, address.problem());
        if (decision instanceof Decision.Refused refused) {
            return Mono.just(FinalReply.of(refused.reply()));
        }
        return Mono.create(sink -> {
            InFlightRequest inFlight = new InFlightRequest((AdmittedRequest) decision, address, sink);
            sink.onCancel(inFlight);
            inFlight.awaitPermit();
        });
    }

    /** A request that certainly did not run goes back to waiting, from any step but the last. */
    private enum Step {
        WAITING,
        CLAIMING,
        SENDING,
        OVER;

        Step to(Step next) {
            boolean legal =
                    switch (next) {
                        case WAITING -> this != OVER;
                        case CLAIMING -> this == WAITING;
                        case SENDING -> this == WAITING || this == CLAIMING;
                        case OVER -> true;
                    };
            if (!legal) {
                throw new IllegalStateException("A request cannot go from " + this + " to " + next);
            }
            return next;
        }
    }

    /** One object rather than a chain of operators, since thousands are in flight and each garbage collection copies them. */
    private final class InFlightRequest
            implements Permit.Holder, Outbox.CommitListener, CommandSender.Listener, Disposable {

        private final AdmittedRequest request;
        private final ReplyAddress address;
        private final MonoSink<FinalReply> sink;
        private final CommandSender.Dispatch dispatch;
        private Step step = Step.WAITING;
        private @Nullable Permit permit;
        private @Nullable Disposable deadlineTimer;

        /** Null for a read. */
        private @Nullable WriteAttempt attempt;

        InFlightRequest(AdmittedRequest request, ReplyAddress address, MonoSink<FinalReply> sink) {
            this.request = request;
            this.address = address;
            this.sink = sink;
            this.dispatch = sender.dispatch(request, this);
        }

        void awaitPermit() {
            if (step == Step.WAITING) {
                deadlineTimer = admission.atDeadline(request, this::expire);
                permit = permits.acquire(this, request.write() != null);
            }
        }

        private void expire(Refusal expired) {
            // First, or the key's next request could set off a grant of this very permit.
            releasePermit();
            reject(expired);
        }

        @Override
        public void granted(Permit granted) {
            permit = granted;
            stopDeadlineTimer();
            Refusal tooLate = admission.recheck(request);
            if (tooLate != null) {
                reject(tooLate);
            } else if (request.write() == null) {
                send(time.nanoTime());
            } else {
                step = step.to(Step.CLAIMING);
                attempt = claims.claim(request, this);
            }
        }

        @Override
        public byte @Nullable [] key() {
            return RecordKeys.unquoted(request.record().key());
        }

        /** The claim has committed. This is the only way for a write to reach the socket. */
        @Override
        public void committed(long ownedAt) {
            send(ownedAt);
        }

        private void send(long leaseFrom) {
            Permit held = requireNonNull(permit);
            if (permits.isDraining() || !held.trySend()) {
                sendAgain(Duration.ZERO);
                return;
            }
            step = step.to(Step.SENDING);
            if (attempt != null) {
                claims.sending(attempt);
            }
            dispatch.send(held, leaseFrom);
        }

        @Override
        public void streamed(Reply part) {
            replies.writePart(address, part);
        }

        @Override
        public void ended(Reply outcome) {
            finish(attempt == null ? FinalReply.of(outcome) : claims.settle(attempt, outcome));
        }

        @Override
        public void endedLate(Reply outcome) {
            claims.settle(requireNonNull(attempt), outcome);
        }

        @Override
        public void sendAgain(Duration pause) {
            if (attempt != null) {
                claims.release(attempt);
            }
            step = step.to(permits.isDraining() ? Step.OVER : Step.WAITING);
            releasePermit();
            thread.after(pause, this::awaitPermit);
        }

        /** The partition is dropped. A command that is under way runs on, since its outcome is still wanted. */
        @Override
        public void dispose() {
            if (step != Step.SENDING) {
                step = Step.OVER;
                stopDeadlineTimer();
                releasePermit();
            }
        }

        private void reject(Refusal refusal) {
            finish(FinalReply.of(request.subject().rejected(refusal)));
        }

        /** The reply is staged before the permit goes, so that a drain which waits for the permit commits the reply too. */
        private void finish(FinalReply reply) {
            step = Step.OVER;
            admission.finished(request);
            sink.success(reply);
            releasePermit();
        }

        private void releasePermit() {
            if (permit != null) {
                permit.release();
            }
        }

        private void stopDeadlineTimer() {
            if (deadlineTimer != null) {
                deadlineTimer.dispose();
                deadlineTimer = null;
            }
        }
    }
}
