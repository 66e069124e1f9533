package io.smoibridge.service.tools.recover;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.forwarding.HomePartitioner;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.LedgerEnd;
import io.smoibridge.service.ledger.LedgerReplay;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.PartitionCache;
import io.smoibridge.service.ledger.PartitionLedger;
import io.smoibridge.service.ledger.StoredPage;
import io.smoibridge.service.recovery.Cluster;
import io.smoibridge.service.reply.StoredReplies;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicFacts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** A route's whole ledger under recovery: which writes it knows, which it may have missed, and the pages and doubts that are added. */
final class RouteLedger {
    private static final int MOST_UNWRITTEN_DOUBTS = 2_000;

    /** A write that ended UNKNOWN, and whose doubt is not on its topic. */
    private record Undoubted(int partition, Entry.Claim claim, Reply unknown) {}

    private final List<RecoveredPartition> partitions = new ArrayList<>();
    private final List<Undoubted> undoubted = new ArrayList<>();
    private final List<ProducerRecord<byte[], byte[]>> unwrittenDoubts = new ArrayList<>();
    private final RouteRecovery.Context context;
    private final Cluster cluster;
    private final TopicFacts requests;
    private final Uuid id;
    private final HashQueues doubtKeys;
    private final @Nullable Homes homes;
    private long knownWrites;

    private boolean begun;

    /** Reads it. */
    RouteLedger(RouteRecovery.Context context, Route route) {
        this.context = context;
        this.cluster = context.cluster();
        this.requests = requireNonNull(cluster.topics().get(route.requests()));
        TopicFacts ledger = cluster.topics().get(route.ledger());
        this.id = ledger == null ? Uuid.ZERO_UUID : ledger.id();
        Map<TopicPartition, OffsetAndMetadata> commits = cluster.commits();
        List<Long> ends = cluster.partitions(route.ledger()).stream()
                .map(partition -> cluster.end(partition, IsolationLevel.READ_UNCOMMITTED))
                .toList();
        // After the ends, so that it has the doubt of every page that is read.
        this.doubtKeys = readDoubtKeys();
        for (TopicPartition partition : cluster.partitions(route.requests())) {
            long end = partition.partition() < ends.size() ? ends.get(partition.partition()) : 0;
            partitions.add(read(partition, end, commits.get(partition)));
        }
        this.homes = widestHomes();
    }

    private HashQueues readDoubtKeys() {
        Map<TopicPartition, Long> ends = new LinkedHashMap<>();
        cluster.partitions(context.doubts().topic())
                .forEach(each -> ends.put(each, cluster.end(each, IsolationLevel.READ_UNCOMMITTED)));
        HashQueues keys =
                new HashQueues(ends.values().stream().mapToLong(Long::longValue).sum());
        ends.forEach((partition, end) -> cluster.read(partition, cluster.start(partition), end, record -> {
            long hash = HashQueues.hash(record.key(), 0);
            if (!keys.contains(hash)) {
                keys.add(hash, 0);
            }
        }));
        return keys;
    }

    private RecoveredPartition read(TopicPartition partition, long end, @Nullable OffsetAndMetadata commit) {
        TopicPartition ledger = LedgerRestorer.ledgerOf(partition);
        // By the request topic, since ledgers that are missing all have the same id.
        PartitionCache cache = context.caches().open(requests.id(), partition.partition());
        LedgerReplay replay = new LedgerReplay(ledger, id, cache, context.rules(), context.time());
        replay.onConcluded((claim, outcome) -> checkDoubt(partition.partition(), claim, outcome));
        long start = end == 0 ? 0 : cluster.start(ledger);
        cluster.read(ledger, Math.max(start, replay.beginRead()), end, replay::apply);

        LedgerEnd atEnd = new LedgerEnd(
                end,
                StoredPage.pagesAmong(cluster.readUncommitted(ledger, Math.max(start, replay.next()), end)),
                commit,
                requests.id(),
                start > 0,
                cluster.start(partition) < cluster.end(partition, IsolationLevel.READ_UNCOMMITTED));
        return new RecoveredPartition(
                partition,
                replay.finish(atEnd, context.time().millis()),
                replay.firstRead(),
                replay.recoveredAt(),
                atEnd);
    }

    private void checkDoubt(int partition, Entry.Claim claim, Entry.Outcome outcome) {
        knownWrites++;
        Reply reply = Wire.REPLY.read(outcome.reply());
        if (reply.getStatus() != Status.UNKNOWN) {
            return;
        }
        if (Stream.of(false, true)
                .map(byOffset -> context.doubts().opening(claim, reply, byOffset))
                .noneMatch(doubt -> doubtKeys.contains(HashQueues.hash(doubt.key(), 0)))) {
            undoubted.add(new Undoubted(partition, claim, reply));
        }
    }

    /** With every count that any partition still goes by. Null if the route does not forward. */
    private @Nullable Homes widestHomes() {
        long now = context.time().millis();
        List<Homes> known = partitions.stream()
                .map(RecoveredPartition::homes)
                .filter(Objects::nonNull)
                .toList();
        if (known.isEmpty()) {
            return requests.takesForwards() ? Homes.startingAt(partitions.size(), partitions.size(), now) : null;
        }
        known.forEach(each -> requirePartitions(each.latest()));
        return new Homes(
                        known.stream().mapToInt(Homes::base).min().orElseThrow(),
                        known.stream()
                                .flatMap(each -> each.counts().stream())
                                .distinct()
                                .sorted()
                                .toList(),
                        known.stream().mapToLong(Homes::since).max().orElseThrow())
                .grownTo(partitions.size(), now);
    }

    /** Throws unless the request topic has at least so many, as it once had. */
    void requirePartitions(int count) {
        if (count > partitions.size()) {
            throw new SetupException("Nothing is recovered, since " + requests.name() + " has " + partitions.size()
                    + " partitions, and its ledger or its replies tell of " + count
                    + " or more. Copy the topics again, each partition to the same partition.");
        }
    }

    long knownWrites() {
        return knownWrites;
    }

    Uuid id() {
        return id;
    }

    List<RecoveredPartition> partitions() {
        return partitions;
    }

    /** Every partition that may have run the record's write. A retry of it ends in the last. */
    List<RecoveredPartition> placesOf(ConsumerRecord<byte[], byte[]> record) {
        List<RecoveredPartition> places =
                new ArrayList<>(List.of(partitions.get(record.partition() % partitions.size())));
        if (homes != null) {
            HomePartitioner.homesOf(record.key(), homes).stream()
                    .filter(number -> number < partitions.size())
                    .forEach(number -> places.add(partitions.get(number)));
        }
        return places;
    }

    /** Writes the doubts that the ledger calls for and their topic lacks. One that a late ACK has settled comes with that verdict. */
    void restoreDoubts(RecoveryReport report) {
        for (Undoubted each : undoubted) {
            Entry.Claim claim = each.claim();
            RecoveredPartition home = partitions.get(each.partition());
            Entry.Outcome latest = home.outcomeOf(claim.requestId());
            Reply truth = latest == null ? each.unknown() : Wire.REPLY.read(latest.reply());
            boolean byOffset =
                    DoubtRecords.isKeyedByOffset(claim) || claim.stamp().token() == RouteRecovery.TOKEN;
            unwrittenDoubts.add(
                    truth.getStatus() == Status.UNKNOWN
                            ? context.doubts().opening(claim, each.unknown(), byOffset)
                            : context.doubts()
                                    .closing(
                                            claim,
                                            each.unknown(),
                                            truth,
                                            context.time().now()));
            report.add(RecoveryReport.Count.DOUBT_MISSING, 1);
            writeIfFull(home);
        }
    }

    /** Records a write, and opens its doubt if the outcome is UNKNOWN. */
    void add(RecoveredPartition home, Entry.Claim claim, Reply outcome) {
        home.add(claim, StoredReplies.write(outcome));
        if (outcome.getStatus() == Status.UNKNOWN) {
            unwrittenDoubts.add(context.doubts().opening(claim, outcome, true));
        }
        writeIfFull(home);
    }

    private void writeIfFull(RecoveredPartition partition) {
        if (partition.isFull() || unwrittenDoubts.size() >= MOST_UNWRITTEN_DOUBTS) {
            writeStaged();
        }
    }

    /** The first call marks every partition as under recovery, so that no bridge serves from one that was cut short. */
    private void writeStaged() {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        partitions.stream()
                .filter(partition -> !begun || partition.isFull())
                .forEach(
                        partition -> records.addAll(partition.cut(context.time().millis())));
        begun = true;
        write(records);
        write(unwrittenDoubts);
        unwrittenDoubts.clear();
    }

    /** Writes all that is left, and only then the pages that let a bridge serve. */
    void finish(List<AnsweredOffsets> answered, long floor) {
        begun = false;
        writeStaged();
        List<ProducerRecord<byte[], byte[]>> pages = new ArrayList<>();
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        for (RecoveredPartition partition : partitions) {
            AnsweredOffsets own = answered.get(partition.requests().partition());
            PartitionLedger.Update last =
                    partition.finish(own, floor, homes, context.time().millis());
            pages.addAll(last.records());
            offsets.put(partition.requests(), last.offset(0));
        }
        write(pages);
        if (context.options().execute()) {
            cluster.commit(offsets);
        }
    }

    private void write(List<ProducerRecord<byte[], byte[]>> records) {
        if (context.options().execute()) {
            cluster.write(records);
        }
    }
}
