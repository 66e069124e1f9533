package io.smoibridge.service.tools.recover;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.Flaw;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.PartitionCache;
import io.smoibridge.service.recovery.Cluster;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.ReplySubject;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.tools.recover.RecoveryReport.Count;
import io.smoibridge.service.topics.SetupException;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.jspecify.annotations.Nullable;

/**
 * Makes one route's ledger whole again from what Kafka still has. It goes through the requests of the last two windows. A write that the
 * ledger lacks and that may have run is recorded as UNKNOWN, with a doubt. A record counts as answered if it has a reply. It sends
 * nothing to the SMP, and can be run again if it is cut short.
 */
public final class RouteRecovery {

    /**
     * What all routes share.
     *
     * @param caches empty ones, which are thrown away afterwards
     */
    public record Context(
            Cluster cluster,
            LedgerRules rules,
            Catalogue catalogue,
            RecordFormats formats,
            DoubtRecords doubts,
            PartitionCache.Factory caches,
            RecoveryOptions options,
            Time time) {}

    /** In the stamp of each write that a recovery records. */
    static final long TOKEN = 0;

    private final RecoveryReport report = new RecoveryReport();
    private final Context context;

    private final Route route;
    private final DedupWindow window;
    private final RouteLedger ledger;

    /** Whether every partition may have missed writes, up to an unknown time. */
    private final boolean allUnproven;

    private RouteRecovery(Context context, Route route, Optional<Flaw> ofRoute) {
        this.context = context;

        this.route = route;
        this.window = context.rules().window();
        this.ledger = new RouteLedger(context, route);
        Optional<Flaw> whole = ofRoute.or(() -> ledger.partitions().stream()
                        .map(RecoveredPartition::flaw)
                        .filter(flaw -> flaw != null && flaw.until() == Flaw.UNKNOWN)
                        .findFirst())
                .or(() -> context.options().restored()
                        ? Optional.of(Flaw.of("has gone back in time, as --restored says"))
                        : Optional.empty());
        this.allUnproven = whole.isPresent();
        whole.ifPresent(flaw -> report.flaws().add(route.ledger() + " " + flaw.what()));
        for (RecoveredPartition partition : ledger.partitions()) {
            Flaw flaw = partition.flaw();
            if (flaw != null && !allUnproven) {
                report.flaws().add(LedgerRestorer.ledgerOf(partition.requests()) + " " + flaw.what());
            }
        }
    }

    /** Takes the flaw that {@link LedgerOrigin} has found, if any. */
    public static RecoveryReport run(Context context, Route route, Optional<Flaw> ofRoute) {
        return new RouteRecovery(context, route, ofRoute).run();
    }

    /** Only the flaws. Nothing else can be told while bridges write. */
    public static RecoveryReport glance(Context context, Route route, Optional<Flaw> ofRoute) {
        return new RouteRecovery(context, route, ofRoute).report;
    }

    private RecoveryReport run() {
        requireStopToBeCredible();
        report.add(Count.KNOWN, ledger.knownWrites());
        ledger.restoreDoubts(report);
        RequestHistory history = new RequestHistory(context, route, ledger, report);
        List<AnsweredOffsets> answered =
                history.recount(this::judge, !report.flaws().isEmpty());
        if (!report.flaws().isEmpty()) {
            history.forEachWriteReplied(this::judgeByReply);
        }
        if (report.isNeeded()) {
            ledger.finish(answered, report.flaws().isEmpty() ? 0 : history.floor());
        }
        return report;
    }

    /** Writes count as new by their dates, so those must be the callers' own and must bear the operator out. */
    private void requireStopToBeCredible() {
        long stoppedAt = context.options().stoppedAt();
        Cluster cluster = context.cluster();
        if (stoppedAt == Flaw.UNKNOWN) {
            return;
        }
        if (cluster.partitions(route.replies()).stream()
                .anyMatch(each -> cluster.offsetAt(each, window.latestDate(stoppedAt))
                        < cluster.end(each, IsolationLevel.READ_UNCOMMITTED))) {
            throw new SetupException(
                    "--stopped-at cannot be right, since " + route.replies()
                            + " has replies that are dated later. A bridge has run since, or the copy has lost its timestamps. Leave the option out.");
        }
        if (requireNonNull(cluster.topics().get(route.requests())).isDatedByBrokers()) {
            throw new SetupException(
                    "--stopped-at cannot be used, since " + route.requests()
                            + " has message.timestamp.type=LogAppendTime, and would date a copied request as new. Leave the option out.");
        }
    }

    /** A reply does not tell its write's content. So it never counts as the outcome, which another write under that id would get too. */
    private void judgeByReply(ConsumerRecord<byte[], byte[]> sent, Reply reply) {
        List<RecoveredPartition> places = ledger.placesOf(sent);
        String id = reply.getRequestId();
        RecoveredPartition home = places.get(places.size() - 1);
        Entry.Outcome known = home.outcomeOf(id);
        // The request that a doubt was made from may be another write under the same id.
        boolean mayDiffer = known != null
                && isRecoveredDoubt(known)
                && !known.stamp().content().equals(Digest.ANY);
        if (places.stream().anyMatch(place -> mayHaveMissed(place, sent))
                && (mayDiffer || places.stream().distinct().allMatch(place -> place.stampOf(id) == null))) {
            report.add(Count.DOUBTED, 1);
            ledger.add(
                    home,
                    claim(home, sent, id, Digest.ANY, reply.getCommand(), reply.getCommand() + ":"),
                    unrecorded(sent, id, reply.getCommand()));
        }
    }

    private Entry.Claim claim(
            RecoveredPartition home,
            ConsumerRecord<byte[], byte[]> sent,
            String id,
            Digest content,
            String command,
            String mml) {
        ClaimMetadata stamp = ClaimMetadata.of(
                TOKEN,
                Math.min(sent.timestamp(), context.time().millis()),
                content,
                sent,
                home.requests().partition());
        return Entry.Claim.of(id, stamp, sent.key(), command, mml);
    }

    private static Reply unrecorded(ConsumerRecord<byte[], byte[]> sent, String id, String command) {
        return ReplySubject.of(sent, id, command)
                .unknown(
                        ErrorCode.UNRECORDED,
                        "The ledger was recovered without a record of this write. It may have run.");
    }

    /** Records the write, unless the ledger has it or proves that it has not run. */
    private void judge(RequestRecord record, RequestHistory.Evidence evidence) {
        List<RecoveredPartition> places = ledger.placesOf(record.record());
        String id = requireNonNull(record.requestId());
        if (!(evidence.replyLost() || places.stream().anyMatch(place -> mayHaveMissed(place, record.record())))
                || places.stream()
                        .distinct()
                        .map(place -> place.stampOf(id))
                        .anyMatch(stamp -> stamp != null && record.hasContent(stamp))) {
            return;
        }
        RecoveredPartition home = places.get(places.size() - 1);
        boolean taken = home.stampOf(id) != null;
        if (taken && !isRecoveredDoubt(home.outcomeOf(id))) {
            // The write that has its id has kept this one from running.
            return;
        }
        Request request = requireNonNull(record.request());
        ConsumerRecord<byte[], byte[]> sent = record.record();
        Digest content = taken ? Digest.ANY : RecordKeys.digest(sent.key(), request);
        Entry.Claim claim = claim(home, sent, id, content, request.getCommand(), record.describe(context.catalogue()));
        Reply outcome = taken ? null : evidence.trusted().get();
        if (outcome != null) {
            report.add(Count.TAKEN_FROM_REPLY, 1);
        } else {
            report.add(Count.DOUBTED, 1);
            report.add(Count.DOUBTED_WITH_REPLY, evidence.certainReply() ? 1 : 0);
            outcome = unrecorded(sent, id, request.getCommand());
        }
        ledger.add(home, claim, outcome);
    }

    /** Whether the partition could have sent the write at a time that its ledger does not cover, and its retry could still be sent. */
    private boolean mayHaveMissed(RecoveredPartition place, ConsumerRecord<?, ?> record) {
        Flaw flaw = place.flaw();
        if (!allUnproven && flaw == null) {
            return false;
        }
        long until = Math.min(context.options().stoppedAt(), allUnproven || flaw == null ? Flaw.UNKNOWN : flaw.until());
        long date = record.timestamp();
        // An earlier write may have been pruned, and the floor refuses its retries.
        return window.lastRepeat(date) >= place.floor() && (until == Flaw.UNKNOWN || date <= window.latestDate(until));
    }

    private static boolean isRecoveredDoubt(Entry.@Nullable Outcome outcome) {
        return outcome != null
                && outcome.stamp().token() == TOKEN
                && Wire.REPLY.read(outcome.reply()).getStatus() == Status.UNKNOWN;
    }
}
