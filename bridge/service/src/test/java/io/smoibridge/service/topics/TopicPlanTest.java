package io.smoibridge.service.topics;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.topics.TopicPlan.Defaults;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicPlanTest {

    @ParameterizedTest
    @CsvSource({
        // brokers, chosen replicas, default replicas, default minimum, replicas asked for, minimum asked for
        "3, -1, 1, 1,  3, 2",
        "9, -1, 2, 1,  3, 2",
        "3, -1, 3, 1, -1, 2",
        "3, -1, 1, 3,  3,  ",
        "5, -1, 5, 3, -1,  ",
        "2, -1, 1, 1, -1,  ",
        "1, -1, 1, 1, -1,  ",
        "3,  1, 3, 1,  1,  ",
        "3,  2, 1, 1,  2,  ",
        "3,  3, 1, 1,  3, 2"
    })
    void asksForThreeReplicasAndTwoInSyncUnlessTheUserOrTheClusterSaysOtherwise(
            int brokers, short chosen, int defaultReplicas, String defaultMinimum, short replicas, String minimum) {
        Defaults defaults = new Defaults(defaultReplicas, Map.of("min.insync.replicas", defaultMinimum));

        NewTopic best = new TopicPlan("t", 6, Map.of())
                .requests(chosen, brokers, defaults)
                .get(0);

        assertThat(best.replicationFactor()).isEqualTo(replicas);
        assertThat(best.configs().get("min.insync.replicas")).isEqualTo(minimum);
    }

    @Test
    void leavesReplicationToAClusterThatHidesItsDefaults() {
        assertThat(new TopicPlan("t", 6, Map.of()).requests((short) -1, 5, Defaults.HIDDEN))
                .map(TopicPlan::describe)
                .containsExactly("t --partitions 6");
    }

    @Test
    void givesUpWhatEqualsTheDefaultsFirstAndWhatThePromisesNeedNever() {
        TopicPlan plan = new TopicPlan("t", 6, Map.of("cleanup.policy", "delete", "retention.ms", "9"));

        assertThat(plan.requests((short) -1, 3, Defaults.STOCK))
                .map(request -> String.join(" ", request.configs().keySet()))
                .containsExactly(
                        "cleanup.policy min.insync.replicas retention.ms",
                        "min.insync.replicas retention.ms",
                        "cleanup.policy retention.ms",
                        "retention.ms");
    }
}
