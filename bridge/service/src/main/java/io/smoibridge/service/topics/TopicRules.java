package io.smoibridge.service.topics;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.ledger.PageFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.TopicConfig;

/** What each of the bridge's topics must be like for the promises to hold. */
final class TopicRules {

    /** For requests, replies, notifications and dead letters. */
    static final Map<String, String> STREAM_SETTINGS =
            Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);

    private static final int SMALLEST_REPLY_LIMIT = 1024;
    private static final int SMALLEST_DOUBT_LIMIT = 128 * 1024;

    private final DedupWindow window;
    private final int brokers;
    private final List<String> problems;
    private final List<String> warnings;

    TopicRules(DedupWindow window, int brokers, List<String> problems, List<String> warnings) {
        this.window = window;
        this.brokers = brokers;
        this.problems = problems;
        this.warnings = warnings;
    }

    static Map<String, String> ledgerSettings(DedupWindow window) {
        return new TreeMap<>(Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                TopicConfig.CLEANUP_POLICY_DELETE,
                TopicConfig.RETENTION_MS_CONFIG,
                Long.toString(window.retention().toMillis()),
                TopicConfig.RETENTION_BYTES_CONFIG,
                "-1",
                TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG,
                "false",
                // Retention then rests on the brokers' clocks alone.
                TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
                "LogAppendTime",
                TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                Integer.toString(KafkaClients.MAX_RECORD_BYTES)));
    }

    /** Caches and commits know a ledger by its id. Without one, each route would take another's ledger for its own. */
    static void requireIds(Stream<Uuid> topicIds) {
        if (topicIds.anyMatch(id -> id == null || id.equals(Uuid.ZERO_UUID))) {
            throw new SetupException(
                    "The brokers give no topic ids, so the bridge could not tell one ledger from another."
                            + " Use Kafka 2.8 or later, with an inter.broker.protocol.version of at least 2.8.");
        }
    }

    void checkRequests(TopicFacts requests) {
        if (requests.compacted()) {
            mend(requests, "cleanup.policy", "delete", "compaction drops requests that wait");
        }
        if (!requests.takesForwards()) {
            boolean hidden = requests.settings().isEmpty();
            String rights = requests.writable() ? "DescribeConfigs" : hidden ? "Write and DescribeConfigs" : "Write";
            warnings.add("The bridge lacks " + rights + " on " + requests.name()
                    + ", so a retry is recognised only in the partition of its first try"
                    + (hidden ? ", and compaction of the topic would go unnoticed" : "") + ". Allow it " + rights
                    + " on that topic.");
        }
    }

    void checkLedger(TopicFacts ledger) {
        checkOutput(ledger, PageFormat.MAX_PAGE_BYTES);
        if (ledger.settings().isEmpty()) {
            problems.add(
                    "The settings of " + ledger.name() + " cannot be read. Allow the bridge DescribeConfigs on it.");
            return;
        }
        if (ledger.compacted()) {
            mend(ledger, "cleanup.policy", "delete", "compaction would refuse its records");
        }
        long needed = window.retention().toMillis();
        long retention = ledger.number("retention.ms", -1);
        if (retention >= 0 && retention < needed) {
            mend(
                    ledger,
                    "retention.ms",
                    "at least " + needed,
                    "entries must last twice the dedup-window, plus clock-skew");
        }
        if (ledger.number("retention.bytes", -1) >= 0) {
            mend(ledger, "retention.bytes", "-1", "a size limit could delete entries within the dedup-window");
        }
        if (Boolean.parseBoolean(ledger.settings().get("unclean.leader.election.enable"))) {
            mend(ledger, "unclean.leader.election.enable", "false", "such an election can lose claims");
        }
        if (!ledger.isDatedByBrokers()) {
            warnings.add(ledger.name() + " takes its timestamps from the bridge, so a wrong clock goes unnoticed. Set"
                    + " message.timestamp.type=LogAppendTime.");
        }
        checkReplicas(ledger);
    }

    private void checkReplicas(TopicFacts ledger) {
        int safe = Math.min(brokers, TopicPlan.SAFE_REPLICAS);
        if (ledger.replicas() < safe) {
            warnings.add(ledger.name() + " has a replication factor of " + ledger.replicas() + " on " + brokers
                    + " brokers, so the loss of one broker can lose claims or stop the bridge. Give it " + safe
                    + " replicas with kafka-reassign-partitions, and min.insync.replicas=2.");
        } else if (ledger.replicas() > 1 && ledger.number("min.insync.replicas", 1) < TopicPlan.SAFE_MIN_IN_SYNC) {
            warnings.add(ledger.name()
                    + " has min.insync.replicas=1, so the loss of one broker can lose claims. Set it to 2.");
        }
    }

    void checkPartitions(TopicFacts requests, TopicFacts ledger) {
        if (ledger.partitions() > requests.partitions()) {
            problems.add(ledger.name() + " has " + ledger.partitions() + " partitions and " + requests.name() + " only "
                    + requests.partitions() + ", so a repeat would be looked up in the wrong one. Give "
                    + requests.name() + " " + ledger.partitions() + " partitions.");
        }
    }

    /** Replies, notifications and dead letters. */
    void checkStream(TopicFacts topic) {
        checkOutput(topic, SMALLEST_REPLY_LIMIT);
        if (topic.compacted()) {
            mend(topic, "cleanup.policy", "delete", "compaction drops records and refuses those without a key");
        }
    }

    void checkDoubts(TopicFacts doubts) {
        checkOutput(doubts, SMALLEST_DOUBT_LIMIT);
        if (doubts.settings().getOrDefault("cleanup.policy", "").contains("delete")) {
            warnings.add(
                    doubts.name() + " deletes old records, and open doubts with them. Set cleanup.policy to compact.");
        }
    }

    private void checkOutput(TopicFacts topic, int recordBytes) {
        if (!topic.writable()) {
            problems.add("The bridge may not write to " + topic.name() + ". Allow it Write on that topic.");
        }
        if (topic.maxRecordBytes() < recordBytes) {
            mend(topic, "max.message.bytes", "at least " + recordBytes, "the bridge's records would not fit");
        }
    }

    private void mend(TopicFacts topic, String setting, String needed, String why) {
        problems.add(topic.name() + " has " + setting + "=" + topic.settings().get(setting) + ", but " + why
                + ". Set it to " + needed + ".");
    }
}
