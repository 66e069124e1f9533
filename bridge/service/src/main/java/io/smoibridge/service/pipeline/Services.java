package io.smoibridge.service.pipeline;

import static java.util.Objects.requireNonNull;

import io.smoibridge.client.SmoiClient;
import io.smoibridge.service.admission.Policy;
import io.smoibridge.service.commit.CommitLoop;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.intake.Intake;
import io.smoibridge.service.ledger.Window;
import io.smoibridge.service.order.Gate;
import java.time.Clock;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/** What all partitions share. */
record Services(
        BridgeConfig config,
        Map<String, Policy> policies,
        Pipeline pipeline,
        Budget budget,
        Gate gate,
        SmoiClient client,
        CommitLoop commits,
        Intake intake,
        Restorer restorer,
        PipelineThread thread,
        Clock clock) {

    Policy policy(TopicPartition partition) {
        return requireNonNull(policies.get(partition.topic()));
    }

    Window window() {
        return Window.of(config);
    }
}
