package io.smoibridge.service.doubts;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.config.SettleConfig;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.Partitions;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the doubts topic, where all instances open doubts and operators close them. It counts the open ones, warns of
 * them, and hands them to a {@link DoubtSettler}. Its own thread owns everything but {@link #count}.
 */
public final class DoubtFollower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DoubtFollower.class);
    private static final int MAX_COUNTED = 100_000;
    private static final Duration BUSY = Duration.ofMillis(10);
    private static final Duration SETTLER_IDLE = Duration.ofMillis(250);
    private static final Duration ONLY_COUNTING = Duration.ofSeconds(30);
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final Duration RETRY = Duration.ofSeconds(10);

    private final ClusterConfig cluster;
    private final Supplier<CommandRules> liveRules;
    private final Supplier<SettleConfig> liveSettle;
    private final boolean severalNodes;
    private final KafkaClients kafka;
    private final BridgeMetrics metrics;
    private final OpenDoubtsWarning warning = new OpenDoubtsWarning(LOG::warn);
    private final Thread thread = new Thread(this::run, "smoi-open-doubts");

    /** Picks the records whose doubts the next pass is to schedule. */
    private BiPredicate<UUID, ConsumerRecord<?, ?>> wanted = (key, record) -> true;

    private boolean failing;
    private volatile @Nullable LogReader bridge;
    private volatile KeysInDoubt keys = new KeysInDoubt(Time.SYSTEM);
    private volatile boolean closed;
    private volatile double count = Double.NaN;

    public DoubtFollower(
            ClusterConfig cluster,
            Supplier<CommandRules> liveRules,
            Supplier<SettleConfig> liveSettle,
            boolean severalNodes,
            BridgeMetrics metrics) {
        this.severalNodes = severalNodes;
        this.cluster = cluster;
        this.liveRules = liveRules;
        this.liveSettle = liveSettle;
        this.kafka = new KafkaClients(cluster.kafka());
        this.metrics = metrics;
        thread.setDaemon(true);
    }

    /** Starts, and keeps those keys up to date. */
    public void follow(LogReader smp, KeysInDoubt inDoubt) {
        keys = inDoubt;
        bridge = smp;
        thread.start();
    }

    /** NaN while the topic has not been read to its end. */
    public double count() {
        return count;
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }

    private void run() {
        while (!closed) {

            try (RecordFormats formats = RecordFormats.failingFast(cluster.registry())) {
                Consumer<byte[], byte[]> reader = kafka.toolConsumer();
                try (Pass pass = new Pass(reader, formats, requireNonNull(bridge))) {
                    pass.run();
                } finally {
                    // The interrupt has done its work, and would only make the client log a failed close.
                    Thread.interrupted();
                    reader.close(CloseOptions.timeout(Duration.ZERO));
                }
            } catch (RuntimeException e) {
                count = Double.NaN;
                keys.unreadable();
                if (!failing && !closed) {
                    LOG.warn(
                            "Open doubts cannot be counted or settled for now. {}",
                            e instanceof KafkaException ? KafkaErrors.explain(e, cluster.kafka()) : e.getMessage());
                }
                failing = true;
                pause();
            }
        }
    }

    /** One reading of the topic, from its beginning. */
    private final class Pass implements VerdictWriter.Tail, AutoCloseable {
        private final CommandRules rules = liveRules.get();
        private final SettleConfig settle = liveSettle.get();
        private final Consumer<byte[], byte[]> reader;
        private final RecordFormats formats;
        private final VerdictWriter verdicts;
        private final DoubtSettler settler;

        /** The name of each one's key, by the digest of its record key, which may be long. */
        private final Map<UUID, UUID> open = new HashMap<>();

        private boolean caughtUp;

        private boolean overflowed;

        Pass(Consumer<byte[], byte[]> reader, RecordFormats formats, LogReader smp) {

            this.reader = reader;
            this.formats = formats;

            verdicts = new VerdictWriter(cluster, formats, rules::catalogue, this);
            settler = new DoubtSettler(
                    rules,
                    settle,
                    smp,
                    verdicts,
                    new LedgerWitnesses(cluster, rules.catalogue(), settle, severalNodes),
                    metrics,
                    Time.SYSTEM);
        }

        /** Returns when the topic has to be read afresh. */
        void run() {
            String topic = cluster.topics().doubts();
            List<TopicPartition> partitions = Partitions.of(reader, topic);
            reader.assign(partitions);
            reader.endOffsets(partitions).forEach((partition, end) -> readTo(partition, end, record -> {}));
            keys.readAll(open);
            caughtUp = true;
            Duration idle = rules.catalogue().settleRules().isEmpty() ? ONLY_COUNTING : SETTLER_IDLE;
            // What overflowed in the past and has all been closed since would overflow again, in pass after pass.
            boolean mayHaveMissed = false;
            while (!closed && isUpToDate() && Partitions.of(reader, topic).size() == partitions.size()) {
                boolean busy = settler.advance();
                count = open.size();
                warning.observe(open.size(), System.nanoTime());
                failing = false;
                mayHaveMissed |= overflowed && !open.isEmpty();
                reader.poll(busy ? BUSY : warning.isPending() ? SETTLER_IDLE : idle)
                        .forEach(this::apply);
                if (mayHaveMissed && open.isEmpty()) {
                    break;
                }
                if (settler.wantsRefill()) {
                    wanted = stillOpenOrNew(
                            open.keySet(),
                            partitions.stream().collect(toMap(TopicPartition::partition, reader::position)));
                    return;
                }
            }
            wanted = (key, record) -> true;
        }

        private boolean isUpToDate() {
            return liveRules.get().judgeAs(rules) && liveSettle.get().equals(settle);
        }

        @Override
        public void readTo(
                TopicPartition partition,
                long offset,
                java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> each) {
            long lastProgress = System.nanoTime();
            for (long position = reader.position(partition); position < offset; ) {
                reader.poll(BUSY).forEach(each.andThen(this::apply));
                long before = position;
                position = reader.position(partition);
                if (position > before) {
                    lastProgress = System.nanoTime();
                } else if (System.nanoTime() - lastProgress > PATIENCE.toNanos()) {
                    throw new TimeoutException(partition + " cannot be read to its end");
                }
            }
        }

        private void apply(ConsumerRecord<byte[], byte[]> record) {
            if (record.key() == null) {
                return;
            }
            UUID key = UUID.nameUUIDFromBytes(record.key());
            // Whatever the record is, it supersedes the one before. One that cannot be read may be a verdict.
            settler.closed(key);
            try {
                Doubt doubt = record.value() == null ? null : formats.readNow(Wire.DOUBT, record);
                if (doubt == null || doubt.getState() != DoubtState.OPEN) {
                    open.remove(key);
                    publish(key);
                    return;
                }
                if (open.size() < MAX_COUNTED) {
                    open.put(key, KeysInDoubt.nameOf(doubt.getSource().getTopic(), doubt.getKey()));
                    publish(key);
                } else {
                    overflowed = true;
                }
                if (wanted.test(key, record)) {
                    InquirySchedule.Place place = new InquirySchedule.Place(record.partition(), record.key());
                    settler.opened(key, place, doubt, Instant.ofEpochMilli(record.timestamp()));
                }
            } catch (BadRecordException e) {
                LOG.debug("Skipped {}-{}@{}: {}", record.topic(), record.partition(), record.offset(), e.getMessage());
            }
        }

        private void publish(UUID doubt) {
            if (caughtUp) {
                keys.read(doubt, open.get(doubt));
            }
        }

        @Override
        public void close() {
            verdicts.close();
        }
    }

    /** Until the topic is compacted, doubts that are long settled would fill the schedule again in each pass. */
    private static BiPredicate<UUID, ConsumerRecord<?, ?>> stillOpenOrNew(Set<UUID> open, Map<Integer, Long> readUpTo) {
        return (key, record) -> open.contains(key) || record.offset() >= readUpTo.getOrDefault(record.partition(), 0L);
    }

    private void pause() {
        try {
            if (!closed) {
                Thread.sleep(RETRY.toMillis());
            }
        } catch (InterruptedException e) {
            closed = true;
        }
    }
}
