package io.smoibridge.service.doubts;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.config.SettleConfig;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.Partitions;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PageFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Takes witnesses from the ledger. Where the SMP has several nodes, each may keep a log of its own. Then there must be a witness on each
 * side in the doubt's own partition, whose writes went to the node that took the doubt's. Owned by the follower's thread.
 */
record LedgerWitnesses(ClusterConfig config, Catalogue catalogue, SettleConfig settle, boolean severalNodes)
        implements Witnesses {
    private static final List<Duration> SPANS =
            List.of(Duration.ofSeconds(3), Duration.ofMinutes(2), Duration.ofHours(1), Duration.ofDays(1));
    private static final Duration LONGEST_SEARCH = Duration.ofSeconds(10);

    @Override
    public List<Inquiry> around(Inquiry doubt, @Nullable Inquiry spare) {
        Search search = new Search(doubt);
        Consumer<byte[], byte[]> reader =
                new KafkaClients(config.kafka()).scanningConsumer(IsolationLevel.READ_COMMITTED);
        try {
            List<TopicPartition> partitions = Partitions.of(
                    reader, Route.ledgerOf(doubt.doubt().getSource().getTopic()));
            for (int i = 0; i < SPANS.size() && search.found().size() < 2; i++) {
                search.read(reader, partitions, SPANS.get(i));
            }
        } finally {
            reader.close(CloseOptions.timeout(Duration.ZERO));
        }
        List<Inquiry> found = search.found();
        if (severalNodes) {
            return found.size() == 2 ? found : List.of();
        }
        return found.isEmpty() && spare != null ? List.of(spare) : found;
    }

    private final class Search {
        private final Inquiry doubt;
        private final long sentAt;
        private final long giveUpAt = System.nanoTime() + LONGEST_SEARCH.toNanos();

        /** The nearest on each side, by ledger partition. */
        private final Map<Integer, Inquiry> before = new HashMap<>();

        private final Map<Integer, Inquiry> after = new HashMap<>();
        private int own = -1;

        Search(Inquiry doubt) {
            this.doubt = doubt;
            this.sentAt = doubt.doubt().getSentAt().toEpochMilli();
        }

        List<Inquiry> found() {
            return Stream.of(before, after)
                    .flatMap(side -> side.entrySet().stream()
                            .filter(each -> !severalNodes || each.getKey() == own)
                            .map(Map.Entry::getValue)
                            .min(Comparator.comparingLong(this::distance))
                            .stream())
                    .toList();
        }

        void read(Consumer<byte[], byte[]> reader, List<TopicPartition> partitions, Duration span) {
            Map<TopicPartition, Long> ends = new HashMap<>(reader.endOffsets(partitions));
            offsetsAt(reader, partitions, sentAt + span.toMillis()).forEach(ends::put);
            Map<TopicPartition, Long> starts = offsetsAt(reader, partitions, sentAt - span.toMillis());
            reader.assign(starts.keySet());
            starts.forEach(reader::seek);
            Map<String, Entry.Claim> open = new HashMap<>();
            while (System.nanoTime() - giveUpAt < 0
                    && starts.keySet().stream().anyMatch(each -> reader.position(each) < ends.getOrDefault(each, 0L))) {
                reader.poll(Duration.ofMillis(100)).forEach(page -> PageFormat.entries(page.value())
                        .forEach(entry -> see(page.partition(), entry, open)));
            }
        }

        private void see(int partition, Entry entry, Map<String, Entry.Claim> open) {
            String name = partition + "/" + entry.requestId();
            Entry.Claim claim = open.remove(name);
            if (entry instanceof Entry.Claim made
                    && made.command().equals(doubt.doubt().getCommand())) {
                open.put(name, made);
                own = made.sent().equals(doubt.doubt().getSent()) ? partition : own;
            } else if (claim != null && entry instanceof Entry.Replied replied) {
                // A write that was claimed in the same instant may have gone to either node.
                long claimedAt = claim.stamp().claimedAt();
                Map<Integer, Inquiry> side = claimedAt < sentAt ? before : after;
                Inquiry nearest = side.get(partition);
                if ((claimedAt != sentAt || !severalNodes)
                        && (nearest == null || Math.abs(claimedAt - sentAt) < distance(nearest))) {
                    consider(claim, Wire.REPLY.read(replied.reply()))
                            .ifPresent(witness -> side.put(partition, witness));
                }
            }
        }

        private Optional<Inquiry> consider(Entry.Claim claim, Reply outcome) {
            Instant claimedAt = Instant.ofEpochMilli(claim.stamp().claimedAt());
            Doubt asIf = new Doubt(
                    claim.requestId(),
                    outcome.getSource(),
                    claim.key(),
                    claim.command(),
                    claim.sent(),
                    claimedAt,
                    "",
                    DoubtState.APPLIED,
                    null,
                    null,
                    null);
            return Optional.ofNullable(
                            outcome.getStatus() == Status.SUCCEEDED
                                    ? Inquiry.of(asIf, claimedAt, catalogue, settle)
                                    : null)
                    .filter(witness -> witness.shape().equals(doubt.shape()));
        }

        private long distance(Inquiry witness) {
            return Math.abs(witness.doubt().getSentAt().toEpochMilli() - sentAt);
        }
    }

    /** Of the partitions that have a record which is dated then or later. */
    private static Map<TopicPartition, Long> offsetsAt(
            Consumer<?, ?> reader, List<TopicPartition> partitions, long millis) {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        reader.offsetsForTimes(partitions.stream().collect(Collectors.toMap(each -> each, each -> Math.max(0, millis))))
                .forEach((partition, found) ->
                        Optional.ofNullable(found).ifPresent(first -> offsets.put(partition, first.offset())));
        return offsets;
    }
}
