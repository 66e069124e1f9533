package io.smoibridge.service.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.metrics.MeterReader;
import io.smoibridge.service.metrics.ReplyTally;
import io.smoibridge.service.time.VirtualTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StatusReportTest {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final BridgeMetrics metrics = new BridgeMetrics(
            registry, Configuration.parse("""
            kafka.bootstrap.servers: 127.0.0.1:1
            smp: {endpoints: "127.0.0.1:1", user: demo, password: demo}
            routes: [{requests: shop}, {requests: bulk}]
            """, "test", Map.of()).rules());
    private final List<String> problems = new ArrayList<>();
    private final Health health = new Health(List::of, () -> problems);
    private final VirtualTime time = new VirtualTime();
    private final History history = new History(new MeterReader(registry), health, time);
    private final StatusReport report = new StatusReport(new MeterReader(registry), health, history);

    @Test
    void aSampleCoversAllRoutesSinceTheSampleBefore() throws IOException {
        reply("shop", 1_000, Status.SUCCEEDED, 20_000);
        sample();
        reply("shop", 90, Status.SUCCEEDED, 7);
        reply("bulk", 10, Status.FAILED, 70);
        metrics.watchLag("shop", () -> 3);
        metrics.watchLag("bulk", () -> 400);
        metrics.watchFlow(() -> 64, () -> false);

        JsonNode status = sample();

        JsonNode latest = status.at("/history/1");
        assertThat(figures(latest, "replies", "unsuccessful", "p50", "p99", "backlog", "limit"))
                .containsExactly(50.0, 5.0, 7.8, 95.0, 403.0, 64.0);
        assertThat(status.at("/routes/0/topic").asText()).isEqualTo("bulk");
        assertThat(figures(status.at("/routes/0"), "backlog", "SUCCEEDED", "FAILED"))
                .containsExactly(400.0, 0.0, 10.0);
    }

    @Test
    void whatIsNotKnownIsNullRatherThanZero() throws IOException {
        metrics.watchOpenDoubts(() -> Double.NaN);

        JsonNode status = sample();

        assertThat(List.of("/sessions", "/openDoubts", "/history/0/p99", "/history/0/backlog"))
                .allMatch(field -> status.at(field).isNull());
    }

    @Test
    void theUptimeIsInSeconds() throws IOException {
        TimeGauge.builder("process.uptime", () -> 90_000, TimeUnit.MILLISECONDS).register(registry);

        assertThat(figures(sample(), "uptime")).containsExactly(90.0);
    }

    @Test
    void timesBeyondTheLastBucketShowAsItsBound() throws IOException {
        reply("shop", 1, Status.SUCCEEDED, 3_600_000);

        assertThat(figures(sample().at("/history/0"), "p50")).containsExactly(120_000.0);
    }

    @Test
    void anOutageStaysInTheHistoryForTenMinutes() throws IOException {
        problems.add("no session with the SMP: <b>\"closed\"</b>");
        assertThat(sample().at("/whyNotReady/0").asText()).isEqualTo(problems.get(0));
        problems.clear();
        for (int i = 2; i < History.MOST_SAMPLES; i++) {
            history.sample();
        }

        assertThat(sample().findValuesAsText("ready")).containsOnlyOnce("false");
        assertThat(sample().findValuesAsText("ready"))
                .hasSize(History.MOST_SAMPLES)
                .containsOnly("true");
    }

    private JsonNode sample() throws IOException {
        time.advance(History.SAMPLE_EVERY);
        history.sample();
        return new ObjectMapper().readTree(report.json());
    }

    private void reply(String route, int count, Status status, long tookMillis) {
        ReplyTally tally = metrics.replyTally(route);
        for (int i = 0; i < count; i++) {
            tally.add("MODI PPS BALANCE", status, false, 0);
        }
        tally.count(tookMillis);
    }

    private static List<Double> figures(JsonNode json, String... fields) {
        return Stream.of(fields).map(field -> json.get(field).asDouble()).toList();
    }
}
