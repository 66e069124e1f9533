package io.smoibridge.harness.load.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.load.CommandFigures;
import io.smoibridge.harness.load.Counts;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Outcome;
import io.smoibridge.harness.load.Pace;
import io.smoibridge.harness.load.Plan;
import io.smoibridge.harness.load.Sample;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class ReportTest {
    private static final String HOSTILE = "</title><script>alert('{} $1')</script>\u001b[2J";
    private static final Counts FLAWLESS = new Counts(100, 0, 100, 0, 0, 0, 0);
    private static final Thresholds NONE = new Thresholds(null, null, null, 0);

    @Test
    void usersTextStaysTextInEveryReport() throws Exception {
        Results results = results(measured(FLAWLESS, 100));
        StringWriter terminal = new StringWriter();
        new TextReport(new PrintWriter(terminal)).summary(results);

        assertThat(HtmlReport.of(results))
                .contains("&lt;script&gt;alert(&#39;{} $1&#39;)")
                .doesNotContain("<script", "http://", "https://");
        assertThat(terminal.toString()).contains("<script>").doesNotContain("\u001b");
        assertThat(new ObjectMapper()
                        .readTree(JsonReport.of(results))
                        .at("/title")
                        .asText())
                .isEqualTo(HOSTILE);
    }

    @Test
    void theTilesAndTheLatencyChartBothLeaveOutTheWarmUp() {
        assertThat(HtmlReport.of(results(measured(FLAWLESS, 100))))
                .contains("<b>100</b>max, ms", "max: 100 at 2 s", "<b>80</b>requests", "<b>3</b>errors")
                .doesNotContain("777");
    }

    @Test
    void everyReportHasEachCommandsFiguresWithTheP95() throws Exception {
        Results results = results(measured(FLAWLESS, 100));
        StringWriter terminal = new StringWriter();
        new TextReport(new PrintWriter(terminal)).summary(results);
        JsonNode json = new ObjectMapper().readTree(JsonReport.of(results));

        assertThat(terminal.toString()).containsPattern("2J +80 +3 +100 +50 +90 +95 +99 +100 +100");
        assertThat(HtmlReport.of(results)).contains("<b>95</b>p95, ms", "<th>p95 ms</th>", "<td>95</td>");
        assertThat(json.at("/latencyMs/p95").asInt()).isEqualTo(95);
        assertThat(json.at("/commands/0/latencyMs/p95").asInt()).isEqualTo(95);
        assertThat(json.at("/commands/0/measuredRequests").asInt()).isEqualTo(80);
    }

    @Test
    void aRunWithNoReplyHasNoLatencyAndFailsItsLatencyThreshold() throws Exception {
        Measurement silent = measured(FLAWLESS, 0);

        assertThat(failed(new Thresholds(null, Duration.ofHours(1), null, 0), silent))
                .hasSize(1);
        assertThat(HtmlReport.of(results(silent))).doesNotContain("NaN", "Infinity");
        assertThat(new ObjectMapper()
                        .readTree(JsonReport.of(results(silent)))
                        .at("/latencyMs/p99")
                        .isNull())
                .isTrue();
    }

    @Test
    void eachThresholdFailsOnlyBeyondItsLimit() {
        Measurement measured = measured(new Counts(100, 0, 98, 2, 0, 0, 0), 100);

        assertThat(failed(new Thresholds(Duration.ofMillis(51), Duration.ofMillis(100), 100.0, 2), measured))
                .isEmpty();
        assertThat(failed(new Thresholds(Duration.ofMillis(49), Duration.ofMillis(98), 101.0, 1.9), measured))
                .containsExactly(
                        "Errors at most 1.9%",
                        "At least 101 replies a second", "p50 at most 49 ms", "p99 at most 98 ms");
    }

    @Test
    void aLostOrWrongReplyFailsWithoutAnyThreshold() {
        assertThat(failed(NONE, measured(FLAWLESS, 100))).isEmpty();
        assertThat(failed(NONE, measured(new Counts(100, 1, 99, 0, 1, 1, 1), 99)))
                .hasSize(4);
    }

    private static List<String> failed(Thresholds thresholds, Measurement measured) {
        return thresholds.judge(measured).stream()
                .filter(check -> !check.passed())
                .map(Check::name)
                .toList();
    }

    /** The replies took 1 ms, 2 ms and so on. */
    private static Measurement measured(Counts counts, int replies) {
        Histogram latency = new Histogram(3);
        LongStream.rangeClosed(1, replies).forEach(millis -> latency.recordValue(millis * 1_000));
        return new Measurement(
                counts,
                List.of(new Outcome(HOSTILE, 1, HOSTILE)),
                replies,
                latency,
                List.of(new CommandFigures(HOSTILE, 80, 3, replies, latency)),
                new Histogram(2),
                List.of(
                        new Sample(1, 20, 20, 0, 0, 777, 777, 777, true),
                        new Sample(2, 80, replies, 0, 0, replies / 2.0, replies, replies, false)));
    }

    private static Results results(Measurement measured) {
        return new Results(
                HOSTILE,
                Instant.EPOCH,
                Map.of("Subscribers", HOSTILE),
                new Plan(Pace.steady(100), Duration.ZERO, Duration.ofSeconds(1)),
                measured,
                NONE.judge(measured),
                List.of(HOSTILE));
    }
}
