package io.smoibridge.service.topics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.junit.jupiter.api.Test;

class ReplyTopicsTest {
    private static final List<Node> BROKERS = List.of(new Node(1, "a", 1), new Node(2, "b", 1), new Node(3, "c", 1));

    @Test
    void aTopicTakesRepliesOnlyWhileEveryPartitionCanBeWritten() {
        assertThat(judge(BROKERS.get(0), 2).topic()).isNotNull();
        assertThat(judge(BROKERS.get(0), 1).problem()).contains("too few replicas");
        assertThat(judge(null, 2).problem()).contains("no leader");
    }

    private static ReplyTopics.Lookup judge(Node leader, int inSync) {
        List<TopicPartitionInfo> partitions = List.of(
                new TopicPartitionInfo(0, BROKERS.get(0), BROKERS, BROKERS),
                new TopicPartitionInfo(1, leader, BROKERS, BROKERS.subList(0, inSync)));
        TopicDescription topic = new TopicDescription("replies", false, partitions, null);
        return ReplyTopics.judge(TopicFacts.of(topic, Map.of("min.insync.replicas", "2")));
    }
}
