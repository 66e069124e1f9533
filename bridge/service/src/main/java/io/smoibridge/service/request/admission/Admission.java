package io.smoibridge.service.request.admission;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.OutcomeReader;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.reply.ReplySubject;
import io.smoibridge.service.reply.StoredReplies;
import io.smoibridge.service.smp.SmpTransport;
import io.smoibridge.service.time.PipelineThread;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** Decides whether a decoded request may be sent. One for each partition, owned by the pipeline thread. */
public final class Admission {

    private final int partition;
    private final RoutePolicy policy;
    private final TimeLimits timeLimits;
    private final Guards guards;
    private final OutcomeReader ledger;
    private final PipelineThread thread;

    /** The ids of writes that are admitted and have no outcome yet. */
    private final Set<String> running = new HashSet<>();

    public Admission(
            int partition,
            RoutePolicy policy,
            TimeLimits timeLimits,
            Guards guards,
            OutcomeReader ledger,
            PipelineThread thread) {
        this.partition = partition;
        this.policy = policy;
        this.timeLimits = timeLimits;
        this.guards = guards;
        this.ledger = ledger;
        this.thread = thread;
    }

    /** False for a read and for nearly every new write, which then need no {@link #lookUp}. */
    public boolean mayHaveRun(ConsumerRecord<byte[], byte[]> record, Request request) {
        return hasKey(record) && policy.isWrite(request.getCommand()) && ledger.mayHave(request.getRequestId());
    }

    /** What this partition's ledger holds for the write's id. Empty if the id is new. */
    public Mono<Entry.Outcome> lookUp(Request request) {
        return ledger.find(request.getRequestId());
    }

    /** Null if the outcome is that of another write with the same id. */
    public @Nullable Reply replay(ConsumerRecord<byte[], byte[]> record, Request request, Entry.Outcome outcome) {
        ClaimMetadata stamp = outcome.stamp();
        if (!RecordKeys.hasContent(record.key(), request, stamp.content())) {
            return null;
        }
        ReplySubject subject = ReplySubject.of(record, request.getRequestId(), request.getCommand());
        Reply reply = StoredReplies.read(outcome, subject);
        // After a takeover, the very record that ran is served from the ledger too, and that is no replay.
        reply.setReplayed(stamp.partition(partition) != record.partition()
                || stamp.offset() != record.offset()
                || stamp.recordTime() != record.timestamp());
        reply.setSource(subject.source());
        return reply;
    }

    /** Whether it is a write that may repeat one which this partition's ledger no longer has. {@link #admit} then refuses it. */
    public boolean isBelowFloor(ConsumerRecord<byte[], byte[]> record, Request request) {
        return record.timestamp() < timeLimits.floor() && policy.isWrite(request.getCommand());
    }

    /**
     * For a request that the ledger does not have. One that is admitted must come back through {@link #finished}.
     *
     * @param addressProblem why a reply could not be delivered as the headers ask
     */
    public Decision admit(ConsumerRecord<byte[], byte[]> record, Request request, @Nullable Refusal addressProblem) {
        ReplySubject subject = ReplySubject.of(record, request.getRequestId(), request.getCommand());
        try {
            return decide(record, subject, request, addressProblem);
        } catch (Refusal refusal) {
            return new Decision.Refused(subject.rejected(refusal));
        }
    }

    /** For a request that has got its permit. Returns why it may no longer be sent, or else counts it against its caps and returns null. */
    public @Nullable Refusal recheck(AdmittedRequest request) {
        try {
            timeLimits.check(request);
            AdmittedRequest.Write write = request.write();
            if (write != null) {
                guards.checkDoubts(request.record());
                Optional.ofNullable(write.charge()).ifPresent(CapTracker.Charge::count);
            }
            return null;
        } catch (Refusal refusal) {
            return refusal;
        }
    }

    /** Sets a timer for the request's deadline. Returns null where it has none, or one that is far off. */
    public @Nullable Disposable atDeadline(AdmittedRequest request, Consumer<Refusal> expired) {
        Instant deadline = request.deadline();
        Duration left = timeLimits.timeLeft(request);
        return deadline == null || left.equals(AdmittedRequest.FAR_OFF)
                ? null
                : thread.after(left, () -> expired.accept(TimeLimits.expired(deadline)));
    }

    public void finished(AdmittedRequest request) {
        AdmittedRequest.Write write = request.write();
        if (write != null) {
            running.remove(write.requestId());
        }
    }

    private Decision decide(
            ConsumerRecord<byte[], byte[]> record,
            ReplySubject subject,
            Request request,
            @Nullable Refusal addressProblem) {
        boolean write = policy.isWrite(request.getCommand());
        Digest content = write && hasKey(record) ? RecordKeys.digest(record.key(), request) : null;
        if (addressProblem != null) {
            throw addressProblem;
        }
        CommandSpec spec = policy.allowed(request.getCommand());
        if (write && content == null) {
            throw new Refusal(
                    ErrorCode.MISSING_KEY,
                    "A write needs a record key, so that a retry finds its first try. Use the MSISDN.");
        }
        Command command = policy.tagged(RoutePolicy.bind(spec, request.getParams()), request.getRequestId(), record);
        SmpTransport.PreparedCommand prepared = policy.prepare(spec, command);
        // First, since only TOO_OLD tells the caller that an earlier try may have run.
        if (write) {
            timeLimits.checkWrite(record.timestamp());
        }
        CapTracker.Charge charge = guards.check(record, request.getRequestId(), command, write);
        AdmittedRequest admitted = new AdmittedRequest(
                record,
                subject,
                spec,
                prepared,
                request.getDeadline(),
                request.getStream(),
                content == null
                        ? null
                        : new AdmittedRequest.Write(request.getRequestId(), content, policy.describe(command), charge));
        timeLimits.check(admitted);
        // A true repeat has the same key, and so waits its turn. This one's key differs, and with it the content.
        if (write && !running.add(request.getRequestId())) {
            throw reused();
        }
        return admitted;
    }

    private static boolean hasKey(ConsumerRecord<byte[], byte[]> record) {
        return record.key() != null && record.key().length > 0;
    }

    /** For a write whose id another has taken. */
    public static Reply refuseReuse(ConsumerRecord<byte[], byte[]> record, Request request) {
        return ReplySubject.of(record, request.getRequestId(), request.getCommand())
                .rejected(reused());
    }

    private static Refusal reused() {
        return new Refusal(
                ErrorCode.ID_REUSED,
                "This requestId belongs to a write with another key, command or parameters. Give each write an id of its own.");
    }
}
