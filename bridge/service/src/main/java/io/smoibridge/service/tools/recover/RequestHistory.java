package io.smoibridge.service.tools.recover;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.forwarding.ForwardedCopies;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.recovery.Cluster;
import io.smoibridge.service.request.admission.RoutePolicy;
import io.smoibridge.service.tools.recover.RecoveryReport.Count;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * Holds a route's recent requests against its replies. A record needs no reply if it has one. The ledger's and the group's offsets count
 * only where the reply topic cannot tell.
 */
final class RequestHistory {

    /**
     * What the replies say of a write that may have run.
     * @param replyLost it has no reply, though its record was served
     * @param trusted gives the outcome in its reply, if it has one and the operator trusts that
     */
    record Evidence(boolean certainReply, boolean replyLost, Supplier<@Nullable Reply> trusted) {
        static final Evidence NONE = new Evidence(false, false, () -> null);
    }

    /** A forwarded copy that a bridge will take as one, and has not served. */
    private record WaitingCopy(int partition, long offset, long name) {}

    private final List<WaitingCopy> waitingCopies = new ArrayList<>();
    private final List<Long> matchedFrom = new ArrayList<>();
    private final List<OpenRecords> open = new ArrayList<>();
    private final RouteRecovery.Context context;
    private final Cluster cluster;
    private final DedupWindow window;
    private final Route route;
    private final RouteLedger ledger;
    private final RecoveryReport report;
    private final Map<TopicPartition, Long> replyEnds = new LinkedHashMap<>();

    /** Earlier requests are left as they are. */
    private final long horizon;

    private final ReplyIndex replies;

    /** Earlier requests may have had replies that Kafka no longer has. */
    private long repliesSince;

    private boolean hasCopies;

    /** Reads the replies. */
    RequestHistory(RouteRecovery.Context context, Route route, RouteLedger ledger, RecoveryReport report) {
        this.context = context;
        this.cluster = context.cluster();
        this.window = context.rules().window();
        this.route = route;
        this.ledger = ledger;
        this.report = report;
        cluster.partitions(route.replies())
                .forEach(each -> replyEnds.put(each, cluster.end(each, IsolationLevel.READ_UNCOMMITTED)));
        this.horizon = findHorizon();
        // A try that lies before the horizon must take its own reply, and leave those of later tries.
        long matchingBegins = horizon - window.lastRepeat(0);
        for (RecoveredPartition partition : ledger.partitions()) {
            TopicPartition requests = partition.requests();
            long from = cluster.offsetAt(requests, horizon);
            AnsweredOffsets earlier = partition.hasOwnOffsets() ? partition.served() : AnsweredOffsets.below(from);
            matchedFrom.add(cluster.offsetAt(requests, matchingBegins));
            open.add(new OpenRecords(earlier, from, cluster.end(requests, IsolationLevel.READ_COMMITTED)));
            findWaitingCopies(partition);
            noteMissingRequests(requests);
        }
        this.replies = readReplies(matchingBegins);
    }

    /** The ledger's retention before now, or before the last reply if the bridges have long been down. Without replies, 0. */
    private long findHorizon() {
        long step = window.length().toMillis();
        for (long time = context.time().millis() - step; time > 0; time -= step, step *= 2) {
            long since = time;
            if (replyEnds.entrySet().stream().anyMatch(end -> cluster.offsetAt(end.getKey(), since) < end.getValue())) {
                return since - window.lastRepeat(0);
            }
        }
        return 0;
    }

    /** No write that is dated earlier may be sent, since it could repeat one from before the horizon. */
    long floor() {
        return horizon == 0 ? 0 : window.lastRepeat(horizon);
    }

    private void noteMissingRequests(TopicPartition requests) {
        if (cluster.start(requests) > 0) {
            long oldest = cluster.oldest(requests).orElse(context.time().millis());
            report.requestsSince(window.lastRepeat(oldest) > context.time().millis() ? oldest : 0);
        }
    }

    private void findWaitingCopies(RecoveredPartition partition) {
        TopicPartition requests = partition.requests();
        ForwardedCopies sealed = new ForwardedCopies(ledger.id());
        OpenRecords records = open.get(requests.partition());
        cluster.read(requests, Math.max(records.from(), partition.served().firstOpen()), records.end(), polled -> {
            if (!partition.served().contains(polled.offset())
                    && !sealed.original(polled).equals(polled)) {
                waitingCopies.add(new WaitingCopy(
                        requests.partition(), polled.offset(), ReplyIndex.name(decode(sealed.original(polled)))));
            }
        });
    }

    private ReplyIndex readReplies(long since) {
        Map<TopicPartition, Long> starts = new HashMap<>();
        replyEnds.keySet().forEach(partition -> starts.put(partition, cluster.offsetAt(partition, since)));
        long most = replyEnds.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - requireNonNull(starts.get(end.getKey()))))
                .sum();
        Uuid requestTopicId =
                requireNonNull(cluster.topics().get(route.requests())).id();
        ReplyIndex index = new ReplyIndex(
                most + waitingCopies.size(),
                context.options().trustReplies()
                        ? context.caches()
                                .open(requestTopicId, ledger.partitions().size())
                        : null);

        replyEnds.forEach((partition, end) -> {
            if (cluster.start(partition) > 0) {
                repliesSince = Math.max(
                        repliesSince,
                        window.latestDate(
                                cluster.oldest(partition).orElse(context.time().millis())));
            }
            cluster.read(partition, requireNonNull(starts.get(partition)), end, record -> add(record, index));
        });
        waitingCopies.forEach(copy -> index.addForwarded(copy.name()));
        return index;
    }

    private void add(ConsumerRecord<byte[], byte[]> record, ReplyIndex index) {
        Reply reply = ownReply(record);
        // A copy of a topic has no markers, so its offsets are never higher than those in the replies.
        if (reply != null
                && reply.getSource().getOffset()
                        >= matchedFrom.get(reply.getSource().getPartition())) {
            index.add(record, reply);
        }
    }

    /** Null if it answers another route. So it is if it cannot be read: its request then counts as unanswered, which is the safe side. */
    private @Nullable Reply ownReply(ConsumerRecord<byte[], byte[]> record) {
        try {
            Reply reply = context.formats().readNow(Wire.REPLY, record);
            if (!reply.getSource().getTopic().equals(route.requests())) {
                return null;
            }
            ledger.requirePartitions(reply.getSource().getPartition() + 1);
            return reply;
        } catch (BadRecordException e) {
            return null;
        }
    }

    /** After {@link #recount}: shows each reply by which a write may have run and whose request is missing, as a record with the request's place and key and the reply's date. */
    void forEachWriteReplied(BiConsumer<ConsumerRecord<byte[], byte[]>, Reply> writes) {
        replyEnds.forEach(
                (partition, end) -> cluster.read(partition, cluster.offsetAt(partition, horizon), end, record -> {
                    Reply reply = record.key() == null ? null : ownReply(record);
                    if (reply != null
                            && replies.isLeft(record, reply)
                            && ReplyIndex.answerOf(reply) != ReplyIndex.Answer.REJECTED
                            && reply.getRequestId() != null
                            && reply.getCommand() != null
                            && RoutePolicy.isWrite(context.catalogue(), reply.getCommand())) {
                        Source source = reply.getSource();
                        writes.accept(
                                new ConsumerRecord<>(
                                        source.getTopic(),
                                        source.getPartition(),
                                        source.getOffset(),
                                        record.timestamp(),
                                        record.timestampType(),
                                        0,
                                        0,
                                        record.key(),
                                        null,
                                        record.headers(),
                                        Optional.empty()),
                                reply);
                    }
                }));
    }

    /**
     * Returns the offsets that need no reply, for each partition.
     *
     * @param writes hears of each write that may have run
     * @param withOrphans whether that includes forwarded copies whose originals are missing
     */
    List<AnsweredOffsets> recount(BiConsumer<RequestRecord, Evidence> writes, boolean withOrphans) {
        HashQueues originals = new HashQueues(
                withOrphans
                        ? open.stream()
                                .mapToLong(each -> Math.max(0, each.end() - each.from()))
                                .sum()
                        : 0);
        for (RecoveredPartition partition : ledger.partitions()) {
            int number = partition.requests().partition();
            OpenRecords records = open.get(number);
            cluster.read(partition.requests(), matchedFrom.get(number), records.end(), polled -> {
                if (ForwardedCopies.originalOfAny(polled) != null) {
                    hasCopies = true;
                    return;
                }
                RequestRecord record = decode(polled);
                ReplyIndex.Answer answer =
                        replies.take(ReplyIndex.name(record), partition.hasOwnOffsets() ? 0 : polled.timestamp());
                if (polled.offset() >= records.from()) {
                    judge(partition, record, answer, writes);
                    if (withOrphans && record.write()) {
                        originals.add(identity(record), 0);
                    }
                }
            });
        }
        // A copy waits only if its original has counted on it.
        waitingCopies.forEach(copy ->
                open.get(copy.partition()).set(copy.offset(), replies.take(copy.name(), 0) == ReplyIndex.Answer.NONE));
        if (withOrphans && hasCopies) {
            findOrphans(originals, writes);
        }
        return open.stream().map(records -> records.answered(report)).toList();
    }

    private void judge(
            RecoveredPartition partition,
            RequestRecord record,
            ReplyIndex.Answer answer,
            BiConsumer<RequestRecord, Evidence> writes) {
        OpenRecords records = open.get(partition.requests().partition());
        long offset = record.record().offset();
        boolean served = partition.served().contains(offset);
        boolean repliesCanTell = record.record().timestamp() > Math.max(repliesSince, partition.recoveredAt())
                && !record.mayBeAnsweredElsewhere();
        boolean replyLost =
                answer == ReplyIndex.Answer.NONE && served && repliesCanTell && !partition.isSkipped(offset);
        if (answer != ReplyIndex.Answer.NONE) {
            records.replied();
            report.add(Count.REPLY_UNRECORDED, !served && partition.hasOwnOffsets() ? 1 : 0);
        } else if (!served && !partition.hasOwnOffsets() && record.mayBeAnsweredElsewhere()) {
            records.untold(offset);
        } else {
            records.set(offset, !served || replyLost);
            report.add(Count.REPLY_LOST, replyLost ? 1 : 0);
        }
        if (record.write() && answer != ReplyIndex.Answer.REJECTED) {
            boolean certain = answer == ReplyIndex.Answer.CERTAIN;
            writes.accept(record, new Evidence(certain, replyLost, () -> certain ? replies.outcomeOf(record) : null));
        }
    }

    /** A mirror can have a forwarded copy and lack its original. */
    private void findOrphans(HashQueues originals, BiConsumer<RequestRecord, Evidence> writes) {
        for (RecoveredPartition partition : ledger.partitions()) {
            OpenRecords records = open.get(partition.requests().partition());
            cluster.read(partition.requests(), records.from(), records.end(), polled -> {
                ConsumerRecord<byte[], byte[]> original = ForwardedCopies.originalOfAny(polled);
                RequestRecord record = original == null || original.timestamp() < horizon ? null : decode(original);
                if (record != null && record.write() && !originals.contains(identity(record))) {
                    writes.accept(record, Evidence.NONE);
                }
            });
        }
    }

    private static long identity(RequestRecord record) {
        return HashQueues.hash(
                record.record().value(),
                ReplyIndex.name(record) + record.record().timestamp());
    }

    private RequestRecord decode(ConsumerRecord<byte[], byte[]> record) {
        return RequestRecord.of(record, context.formats(), context.catalogue());
    }
}
