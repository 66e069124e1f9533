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
        "KILL, TAKEOVER, 256, true",
        "KILL, TAKEOVER, 257, false",
        "FREEZE, TAKEOVER, 257, false",
        "ROLLING_RESTART, TAKEOVER, 1, false",
        "ROLLING_RESTART, LINK_LOST, 1, false",
        "CUT_LINKS, LINK_LOST, 999, true"
    })
    void aFaultMayLeaveOnlySoManyDoubts(FaultKind kind, String cause, int doubts, boolean passes) {
        report.struck(new Strike(kind, kind.toString(), Duration.ZERO, Map.of(cause, doubts)), 0);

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
