package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.tests.fixture.Rig;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CheckTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final Tools tools = Tools.of(rig);

    @Test
    void aGoodSetUpPassesAndNothingChanges() throws Exception {
        Tools.Outcome check = tools.run("check").expect(0);

        assertThat(check.out()).contains("will create " + rig.names().ledger(), "logged in as demo", "logged out");
        assertThat(check.err()).isEmpty();
        assertThat(rig.admin().listTopics().names().get())
                .noneMatch(topic -> topic.startsWith(rig.names().prefix() + "."));
        assertThat(tools.folder().resolve("state")).doesNotExist();
        assertThat(rig.smp().stats().sessions()).isZero();
    }

    @Test
    void eachFailedStepComesWithItsMendAndAWrongPasswordIsTriedOnce() throws Exception {
        rig.createTopic(rig.names().ledger(), Rig.PARTITIONS, Map.of("retention.ms", "60000"));
        int port = rig.smp().port();
        rig.settings()
                .set("smp.password", "wr0ng")
                .set("smp.endpoints", List.of("127.0.0.1:" + port, "localhost:" + port));

        String out = tools.run("check").expect(1).out();

        assertThat(out)
                .containsPattern("FAIL +topics .*retention.ms=60000.*Set it to at least")
                .containsPattern("FAIL +SMP LOGIN .*Check user, password")
                .doesNotContain("wr0ng");
        assertThat(rig.smp().stats().refusedLogins()).isOne();
    }
}
