package io.smoibridge.service.topics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.config.DedupWindow;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicRulesTest {

    private final List<String> problems = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({
        "3, 1, 1, replication factor of 1 on 3 brokers",
        "5, 2, 2, Give it 3 replicas",
        "2, 1, 1, Give it 2 replicas",
        "3, 3, 1, has min.insync.replicas=1"
    })
    void aWeakLedgerDrawsAWarning(int brokers, int replicas, String minimum, String warning) {
        rules(brokers).checkLedger(ledger(replicas, minimum));

        assertThat(warnings).singleElement().asString().contains(warning);
        assertThat(problems).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "3, 3, 2", "9, 3, 2"})
    void aLedgerAsSafeAsTheClusterAllowsDrawsNone(int brokers, int replicas, String minimum) {
        rules(brokers).checkLedger(ledger(replicas, minimum));

        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"false, true, Write", "true, false, DescribeConfigs", "false, false, Write and DescribeConfigs"})
    void aMissingRightOnARequestTopicIsNamedAndStopsNothing(boolean writable, boolean readable, String rights) {
        rules(1).checkRequests(topic(1, writable, readable ? TopicRules.STREAM_SETTINGS : Map.of()));

        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("lacks " + rights + " on t", "only in the partition of its first try");
        assertThat(problems).isEmpty();
    }

    @Test
    void brokersThatGiveNoTopicIdsAreRefusedByName() {
        TopicRules.requireIds(Stream.of(Uuid.randomUuid()));

        assertThatThrownBy(() -> TopicRules.requireIds(Stream.of(Uuid.randomUuid(), Uuid.ZERO_UUID)))
                .isInstanceOf(SetupException.class)
                .hasMessageContainingAll("no topic ids", "2.8");
    }

    private TopicRules rules(int brokers) {
        return new TopicRules(new DedupWindow(Duration.ofDays(1), Duration.ofHours(1)), brokers, problems, warnings);
    }

    private static TopicFacts ledger(int replicas, String minimumInSync) {
        return topic(
                replicas,
                true,
                Map.of("min.insync.replicas", minimumInSync, "message.timestamp.type", "LogAppendTime"));
    }

    private static TopicFacts topic(int replicas, boolean writable, Map<String, String> settings) {
        return new TopicFacts("t", Uuid.randomUuid(), 1, replicas, writable, true, 1 << 20, settings);
    }
}
