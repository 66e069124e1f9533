package io.smoibridge.service.request.claim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.util.collection.LongObjectHashMap;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.doubts.DoubtRecorder;
import io.smoibridge.service.kafka.Texts;
import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.Entry.Release;
import io.smoibridge.service.ledger.OutcomeReader;
import io.smoibridge.service.ledger.PageFormat;
import io.smoibridge.service.ledger.Stamp;
import io.smoibridge.service.request.admission.AdmittedRequest;
import io.smoibridge.service.request.reply.ErrorCode;
import io.smoibridge.service.request.reply.FinalReply;
import io.smoibridge.service.request.reply.ReplySubject;
import io.smoibridge.service.request.reply.ReplyTruncator;
import io.smoibridge.service.request.reply.StoredReplies;
import io.smoibridge.service.time.Time;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Keeps one partition's ledger in step with this process's attempts.
 *
 * <p>It outlives every outbox, and remembers an attempt until its end has committed. So when a transaction fails, or
 * the partition goes away and comes back, an ACK that has arrived is not lost, and a claim that was never sent does not
 * become a doubt. Owned by the pipeline thread.
 */
public final class ClaimTracker {

    /** Only late ACKs can add to the attempts while the partition is away, and only up to here. */
    private static final int MOST_REMEMBERED = 20_000;

    private static final int KEY_LENGTH = 256;
    private static final int SENT_LENGTH = 16 * 1024;

    private final TopicPartition partition;
    private final DoubtRecorder doubts;
    private final RandomGenerator tokens;
    private final Time time;

    /** By the token of their claim. */
    private final LongObjectHashMap<WriteAttempt> unrecorded = new LongObjectHashMap<>();

    private final Consumer<Throwable> fatal;
    private @Nullable Outbox outbox;
    private @Nullable OutcomeReader outcomes;
    private int sending;
    private boolean away;
    private @Nullable MonoSink<Void> awaitingQuiet;

    /** @param tokens tell one claim from any other */
    public ClaimTracker(TopicPartition partition, DoubtRecorder doubts, RandomGenerator tokens, Time time, Consumer<Throwable> fatal) {
        this.fatal = fatal;
        this.partition = partition;
        this.doubts = doubts;
        this.tokens = tokens;
        this.time = time;
    }

    /** Stages the claim for a write, and calls back once it has committed. */
    public WriteAttempt claim(AdmittedRequest request, Outbox.CommitListener committed) {
        Outbox current = requireNonNull(outbox);
        WriteAttempt attempt = new WriteAttempt(claimOf(request));
        attempt.openIn = current;
        remember(attempt);
        current.add(attempt.claim);
        current.afterCommit(committed);
        return attempt;
    }

    private Claim claimOf(AdmittedRequest request) {
        AdmittedRequest.Write write = requireNonNull(request.write());
        ConsumerRecord<byte[], byte[]> record = request.record();
        int origin = record.partition() == partition.partition() ? Stamp.HERE : record.partition();
        return new Claim(
                write.requestId(),
                new Stamp(
                        tokens.nextLong(), time.millis(), write.content(), origin, record.offset(), record.timestamp()),
                Texts.beginning(new String(record.key(), UTF_8), KEY_LENGTH),
                request.spec().name(),
                Texts.beginning(write.sent(), SENT_LENGTH));
    }

    public void sending(WriteAttempt attempt) {
        attempt.sending = true;
        sending++;
    }

    /** The write certainly did not run. */
    public void release(WriteAttempt attempt) {
        ended(attempt);
        if (outbox != null) {
            record(attempt, outbox);
        } else if (away) {
            report(attempt);
        }
    }

    /** The write has an outcome, or a better one than before. */
    public FinalReply settle(WriteAttempt attempt, Reply outcome) {
        attempt.outcome = ReplyTruncator.fit(outcome, Wire.REPLY::avro, PageFormat.MAX_REPLY_BYTES);
        attempt.status = outcome.getStatus();
        ended(attempt);
        if (outbox != null) {
            record(attempt, outbox);
        } else if (unrecorded.size() < MOST_REMEMBERED) {
            remember(attempt);
        }
        if (away) {
            report(attempt);
        }
        return new FinalReply(outcome, attempt.outcome);
    }

    private void remember(WriteAttempt attempt) {
        unrecorded.put(attempt.claim.stamp().token(), attempt);
    }

    private void ended(WriteAttempt attempt) {
        attempt.version++;
        if (attempt.sending) {
            attempt.sending = false;
            if (--sending == 0 && awaitingQuiet != null) {
                awaitingQuiet.success();
                awaitingQuiet = null;
            }
        }
    }

    /** Stages what the attempt adds to the ledger, if anything. */
    private void record(WriteAttempt attempt, Outbox current) {
        byte[] outcome = attempt.outcome;
        boolean open = attempt.openIn == current;
        attempt.openIn = null;
        Outbox.CommitListener forget = forgetUnlessChanged(attempt);
        if (outcome == null) {
            if (open) {
                current.add(new Release(attempt.claim.requestId()));
            }
        } else if (open) {
            conclude(current, attempt.claim, attempt.status, outcome);
        } else if (attempt.status != Status.UNKNOWN) {
            remember(attempt);
            requireNonNull(outcomes)
                    .find(attempt.claim.requestId())
                    .doOnNext(found -> correct(current, attempt.claim, found, outcome))
                    .subscribe(null, fatal, () -> current.afterCommit(forget));
            return;
        }
        current.afterCommit(forget);
    }

    private Outbox.CommitListener forgetUnlessChanged(WriteAttempt attempt) {
        int version = attempt.version;
        return ownedAt -> {
            if (attempt.version == version) {
                unrecorded.remove(attempt.claim.stamp().token());
            }
        };
    }

    private void conclude(Outbox current, Claim claim, Status status, byte[] outcome) {
        if (status == Status.UNKNOWN) {
            doubts.open(current, claim, Wire.REPLY.read(outcome));
        }
        current.add(new Outcome(claim.requestId(), claim.stamp(), outcome));
    }

    private void correct(Outbox current, Claim claim, Outcome found, byte[] truth) {
        if (found.stamp().equals(claim.stamp())) {
            Reply stored = StoredReplies.read(found, subjectOf(claim));
            if (stored.getStatus() == Status.UNKNOWN) {
                current.add(new Outcome(claim.requestId(), claim.stamp(), truth));
                doubts.close(current, claim, stored, Wire.REPLY.read(truth));
            }
        }
    }

    /** Completes once no write of this partition is at the SMP. Only the latest subscriber hears of it. */
    public Mono<Void> quiet() {
        return Mono.create(sink -> {
            if (sending == 0) {
                sink.success();
            } else {
                awaitingQuiet = sink;
            }
        });
    }

    /** Whether the ledger holds all that this process knows. */
    public boolean allRecorded() {
        return unrecorded.isEmpty();
    }

    /**
     * Closes every claim that the ledger holds as open: with what this process knows of it, or else as UNKNOWN. Its
     * request's reply follows from the ledger when the record is read again.
     */
    public void takeOver(Outbox current, OutcomeReader reader, List<Claim> open) {
        outbox = current;
        outcomes = reader;
        away = false;
        Map<Stamp, WriteAttempt> known = new HashMap<>();
        unrecorded.values().stream()
                .filter(attempt -> !attempt.sending)
                .forEach(attempt -> known.put(attempt.claim.stamp(), attempt));
        for (Claim claim : open) {
            WriteAttempt own = known.get(claim.stamp());
            if (own != null) {
                own.openIn = current;
            } else {
                Reply unknown = subjectOf(claim)
                        .unknown(
                                ErrorCode.TAKEOVER,
                                "The instance that claimed this write stopped before it recorded an answer. It may have run.");
                conclude(current, claim, Status.UNKNOWN, Wire.REPLY.avro(unknown));
            }
        }
        known.values().forEach(attempt -> record(attempt, current));
    }

    private ReplySubject subjectOf(Claim claim) {
        Source source = new Source(
                partition.topic(),
                claim.stamp().partition(partition.partition()),
                claim.stamp().offset());
        return new ReplySubject(claim.requestId(), claim.command(), source);
    }

    /** The outbox is closed, and what it held may or may not have committed. */
    public void detach() {
        outbox = null;
        outcomes = null;
        unrecorded.values().forEach(attempt -> attempt.openIn = null);
    }

    /** The partition has gone to another instance, which will doubt these writes. The log can help to settle them. */
    public void reportUnrecorded() {
        away = true;
        unrecorded.values().stream().filter(attempt -> !attempt.sending).forEach(ClaimTracker::report);
    }

    private static void report(WriteAttempt attempt) {
        String fate = attempt.outcome == null ? "was never sent" : "ended " + attempt.status;
        DoubtRecorder.note(
                attempt.claim, "{} " + fate + " here, but its partition was lost before that was known to be recorded");
    }
}
