package io.smoibridge.harness.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.audit.Evidence;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Source;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
    private final StringWriter text = new StringWriter();
    private final Report report = new Report(new PrintWriter(text), "fault");
    private final Evidence evidence = new Evidence();

    @ParameterizedTest
    @CsvSource({
        "KILL, 1, TAKEOVER, 256, true",
        "KILL, 1, TAKEOVER, 257, false",
        "FREEZE, 1, TAKEOVER, 257, false",
        "ROLLING_RESTART, 1, TAKEOVER, 1, false",
        "ROLLING_RESTART, 1, LINK_LOST, 1, false",
        "CUT_LINKS, 1, LINK_LOST, 999, true",
        "OFFSET_RESET, 1, TAKEOVER, 1, false",
        "GROW_TOPIC, 1, TAKEOVER, 1, false",
        "BROKER_RESTART, 1, TAKEOVER, 999, true",
        "BROKER_RESTART, 3, TAKEOVER, 1, false",
        "KILL_LEADER, 3, TAKEOVER, 1, false",
        "ISOLATE_BROKER, 3, TIMEOUT, 1, false"
    })
    void aFaultMayLeaveOnlySoManyDoubts(FaultKind kind, int brokers, String cause, int doubts, boolean passes) {
        report.struck(
                new Strike(kind, kind.toString(), Duration.ZERO, Map.of(cause, doubts), kind.mostDoubts(brokers, 3)),
                0);

        assertThat(verdict()).isEqualTo(passes);
    }

    @Test
    void aBreachFailsTheRunAndIsShown() {
        evidence.request(new Source("requests", 0, 7L), "key", Requests.query("lost", "1"));

        assertThat(verdict()).isFalse();
        assertThat(text.toString()).contains("Always an answer: lost at requests-0@7", "FAILED");
    }

    @Test
    void aRunThatIsCutShortFailsWithoutABreach() {
        report.cutShort("Bridge 2 ended by itself.");

        assertThat(verdict()).isFalse();
        assertThat(text.toString()).contains("Bridge 2 ended by itself.");
    }

    private boolean verdict() {
        return report.end(evidence.judge(List.of()), 0);
    }
}
