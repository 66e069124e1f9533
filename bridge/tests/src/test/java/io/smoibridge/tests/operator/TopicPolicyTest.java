package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.Rig;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The broker has a policy on new topics, and compacts them by default. */
class TopicPolicyTest {

    public static final class Policy implements CreateTopicPolicy {
        private static volatile Predicate<Map<String, String>> refuses = settings -> false;

        @Override
        public void validate(RequestMetadata request) {
            if (!request.topic().startsWith("__") && refuses.test(request.configs())) {
                throw new PolicyViolationException("Against the house rules");
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    private static EmbeddedBroker broker;

    @AutoClose
    private final Rig rig = new Rig(broker, SimulatorSettings.builder().build());

    @BeforeAll
    static void start(@TempDir Path folder) {
        broker = EmbeddedBroker.in(folder.resolve("kafka"))
                .set("create.topic.policy.class.name", Policy.class.getName())
                .set("log.cleanup.policy", "compact")
                .start();
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    @Test
    void aSettingThatIsForbiddenIsLeftOutWhereTheDefaultWillDo() throws Exception {
        Policy.refuses = settings -> settings.containsKey("unclean.leader.election.enable");

        rig.startBridge();

        assertThat(TopicFacts.describe(rig.admin(), rig.names().ledger()).get().settings())
                .containsEntry("unclean.leader.election.enable", "false")
                .containsEntry("cleanup.policy", "delete")
                .containsEntry("message.timestamp.type", "LogAppendTime");
    }

    @Test
    void aPolicyThatDemandsASettingGetsItThoughItEqualsTheDefault() throws Exception {
        Policy.refuses = settings -> !settings.containsKey("cleanup.policy");

        rig.startBridge();

        assertThat(TopicFacts.describe(rig.admin(), rig.names().doubts()).get().compacted())
                .isTrue();
    }

    @Test
    void aForbiddenSettingThatThePromisesNeedFailsTheCheckAndTheStartAndNothingIsMade() throws Exception {
        Policy.refuses = settings -> settings.containsKey("retention.ms");
        String refusal = rig.names().ledger() + ": Against the house rules";

        assertThat(Tools.of(rig).run("check").expect(1).out()).containsPattern("FAIL +topics .*" + refusal);
        assertThatThrownBy(rig::startBridge).isInstanceOf(SetupException.class).hasMessageContaining(refusal);
        assertThat(rig.admin().listTopics().names().get())
                .noneMatch(topic -> topic.startsWith(rig.names().prefix() + "."));
    }
}
