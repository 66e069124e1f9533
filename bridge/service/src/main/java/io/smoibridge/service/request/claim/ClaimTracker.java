package io.smoibridge.service.request.claim;

import static java.util.Objects.requireNonNull;

import io.netty.util.collection.LongObjectHashMap;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.commit.PerTransaction;
import io.smoibridge.service.doubts.DoubtRecorder;
import io.smoibridge.service.journal.JournalRecords;
import io.smoibridge.service.ledger.AbortedWrites;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.Entry.Release;
import io.smoibridge.service.ledger.OutcomeReader;
import io.smoibridge.service.ledger.PartitionLedger;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.FinalReply;
import io.smoibridge.service.reply.ReplySubject;
import io.smoibridge.service.reply.StoredReplies;
import io.smoibridge.service.request.admission.AdmittedRequest;
import io.smoibridge.service.time.Time;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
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

    /** The partition's ledger, while it is in service here. */
    private record Attached(Outbox outbox, OutcomeReader outcomes, PerTransaction<Ends> ends) {}

    /** The attempts whose ends are in one transaction. */
    private final class Ends implements Outbox.CommitListener {
        final List<WriteAttempt> attempts = new ArrayList<>();

        Ends() {
            committing.add(this);
        }

        @Override
        public void committed(long ownedAt) {
            committing.remove(this);
        }
    }

    private final TopicPartition partition;
    private final DoubtRecorder doubts;
    private final @Nullable JournalRecords journal;
    private final RandomGenerator tokens;
    private final Time time;

    /** The attempts whose ends are staged or being committed. */
    private final Set<Ends> committing = new LinkedHashSet<>();

    /** All others that the ledger may lack, by the token of their claim. */
    private final LongObjectHashMap<WriteAttempt> unrecorded = new LongObjectHashMap<>();

    private final Consumer<Throwable> fatal;
    private @Nullable Attached attached;
    private int sending;
    private boolean away;
    private @Nullable MonoSink<Void> awaitingQuiet;

    /** @param tokens tell one claim from any other */
    public ClaimTracker(
            TopicPartition partition,
            DoubtRecorder doubts,
            @Nullable JournalRecords journal,
            RandomGenerator tokens,
            Time time,
            Consumer<Throwable> fatal) {
        this.fatal = fatal;
        this.partition = partition;
        this.doubts = doubts;
        this.journal = journal;
        this.tokens = tokens;
        this.time = time;
    }

    /** Stages the claim for a write, and calls back once it has committed. */
    public WriteAttempt claim(AdmittedRequest request, Outbox.CommitListener committed) {
        Outbox current = requireNonNull(attached).outbox();
        WriteAttempt attempt = new WriteAttempt(claimOf(request));
        remember(attempt);
        attempt.openIn = current.claim(attempt.claim);
        current.afterCommit(committed);
        return attempt;
    }

    private Claim claimOf(AdmittedRequest request) {
        AdmittedRequest.Write write = requireNonNull(request.write());
        ClaimMetadata stamp = ClaimMetadata.of(
                tokens.nextLong(), time.millis(), write.content(), request.record(), partition.partition());
        return Claim.of(
                write.requestId(), stamp, request.record().key(), request.spec().name(), write.sent());
    }

    public void sending(WriteAttempt attempt) {
        attempt.sending = true;
        sending++;
    }

    /** The write certainly did not run. */
    public void release(WriteAttempt attempt) {
        ended(attempt);
        if (attached != null) {
            record(attempt, attached);
        } else if (away) {
            report(attempt);
        }
    }

    /** The write has an outcome, or a better one than before. */
    public FinalReply settle(WriteAttempt attempt, Reply outcome) {
        attempt.outcome = StoredReplies.write(outcome);
        attempt.status = outcome.getStatus();
        ended(attempt);
        if (attached != null) {
            record(attempt, attached);
        } else if (unrecorded.size() < MOST_REMEMBERED) {
            remember(attempt);
        }
        if (away) {
            report(attempt);
        }
        return FinalReply.stored(outcome, attempt.outcome);
    }

    private void remember(WriteAttempt attempt) {
        unrecorded.put(attempt.claim.stamp().token(), attempt);
    }

    private void ended(WriteAttempt attempt) {

        if (attempt.sending) {
            attempt.sending = false;
            if (--sending == 0 && awaitingQuiet != null) {
                awaitingQuiet.success();
                awaitingQuiet = null;
            }
        }
    }

    /** Stages what the attempt adds to the ledger, if anything. */
    private void record(WriteAttempt attempt, Attached ledger) {
        byte[] outcome = attempt.outcome;
        PartitionLedger.ClaimGroup openIn = attempt.openIn;
        attempt.openIn = null;
        if (openIn == null && outcome != null && attempt.status != Status.UNKNOWN) {
            remember(attempt);
            ledger.outcomes()
                    .find(attempt.claim.requestId())
                    .doOnNext(found -> correct(ledger.outbox(), attempt.claim, found, outcome))
                    .subscribe(null, fatal, () -> staged(attempt, ledger));
            return;
        }
        if (openIn != null && outcome == null) {
            ledger.outbox().endClaim(openIn, new Release(attempt.claim.requestId()));
        } else if (openIn != null && outcome != null) {
            conclude(ledger.outbox(), openIn, attempt.claim, attempt.status, outcome);
        }
        staged(attempt, ledger);
    }

    private void staged(WriteAttempt attempt, Attached ledger) {
        unrecorded.remove(attempt.claim.stamp().token());
        ledger.ends().get().attempts.add(attempt);
    }

    private void conclude(
            Outbox current, PartitionLedger.ClaimGroup openIn, Claim claim, Status status, byte[] outcome) {
        if (status == Status.UNKNOWN) {
            doubts.open(current, claim, Wire.REPLY.read(outcome));
        }
        if (journal != null) {
            current.add(journal.outcome(claim, Wire.REPLY.read(outcome)));
        }
        current.endClaim(openIn, new Outcome(claim.requestId(), claim.stamp(), outcome));
    }

    private void correct(Outbox current, Claim claim, Outcome found, byte[] truth) {
        if (found.stamp().equals(claim.stamp())) {
            Reply stored = StoredReplies.read(found, subjectOf(claim));
            if (stored.getStatus() == Status.UNKNOWN) {
                current.correct(new Outcome(claim.requestId(), claim.stamp(), truth));
                doubts.close(current, claim, stored, Wire.REPLY.read(truth));
                if (journal != null) {
                    current.add(journal.lateAck(claim, Wire.REPLY.read(truth), time.now()));
                }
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
        return unrecorded.isEmpty() && committing.isEmpty();
    }

    /**
     * Closes every claim that the ledger holds as open, on a committed page or an aborted one: with what this process or an aborted
     * page knows of it, or else as UNKNOWN. Its request's reply follows from the ledger when the record is read again.
     */
    public void takeOver(Outbox current, OutcomeReader reader, List<Claim> open, AbortedWrites aborted) {
        Attached ledger = new Attached(current, reader, new PerTransaction<>(current, Ends::new));
        attached = ledger;
        away = false;
        Map<ClaimMetadata, WriteAttempt> known = new HashMap<>();
        unrecorded.values().stream()
                .filter(attempt -> !attempt.sending)
                .forEach(attempt -> known.put(attempt.claim.stamp(), attempt));
        Set<String> concluded = new HashSet<>();
        for (Claim claim : open) {
            if (inherit(claim, current.inheritedClaims(), known.remove(claim.stamp()), aborted, ledger)) {
                concluded.add(claim.requestId());
            }
        }
        for (Claim claim : aborted.claims()) {
            WriteAttempt own = known.get(claim.stamp());
            boolean neverSent = own != null && own.outcome == null;
            if (!neverSent && concluded.add(claim.requestId())) {
                inherit(claim, current.claim(claim), known.remove(claim.stamp()), aborted, ledger);
            }
        }
        known.values().forEach(attempt -> record(attempt, ledger));
    }

    /** Returns false if the claim is released. */
    private boolean inherit(
            Claim claim,
            PartitionLedger.ClaimGroup openIn,
            @Nullable WriteAttempt own,
            AbortedWrites aborted,
            Attached ledger) {
        if (own != null) {
            own.openIn = openIn;
            record(own, ledger);
            return own.outcome != null;
        }
        byte[] stored = aborted.replyTo(claim);
        Reply outcome = stored != null
                ? StoredReplies.read(new Outcome(claim.requestId(), claim.stamp(), stored), subjectOf(claim))
                : subjectOf(claim)
                        .unknown(
                                ErrorCode.TAKEOVER,
                                "The instance that claimed this write stopped before it recorded an answer. It may have run.");
        conclude(ledger.outbox(), openIn, claim, outcome.getStatus(), StoredReplies.write(outcome));
        return true;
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
        attached = null;
        committing.forEach(ends -> ends.attempts.forEach(this::remember));
        committing.clear();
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
