package io.smoibridge.service.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.config.Configuration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BridgeMetricsTest {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final BridgeMetrics metrics = new BridgeMetrics(
            registry, Configuration.parse("""
            kafka.bootstrap.servers: 127.0.0.1:1
            smp: {endpoints: "127.0.0.1:1", user: demo, password: demo}
            routes: [{requests: r}]
            """, "test", Map.of()).rules());

    @Test
    void callersCannotAddSeries() {
        int meters = registry.getMeters().size();

        for (int i = 0; i < 1_000; i++) {
            replied("MADE UP " + i, Status.REJECTED, false, 1);
        }
        replied(null, Status.REJECTED, false, 1);

        assertThat(registry.getMeters()).hasSize(meters);
        assertThat(registry.scrape())
                .contains("smoi_requests_total{command=\"other\",route=\"r\",status=\"REJECTED\"} 1001.0");
    }

    @Test
    void aRequestIsCountedOnceHoweverManyPartsItStreams() {
        replied("MODI PPS BALANCE", Status.IN_PROGRESS, false, 1);
        replied("MODI PPS BALANCE", Status.SUCCEEDED, true, 7);

        assertThat(registry.scrape())
                .contains(
                        "smoi_requests_total{command=\"MODI PPS BALANCE\",route=\"r\",status=\"SUCCEEDED\"} 1.0",
                        "smoi_requests_total{command=\"MODI PPS BALANCE\",route=\"r\",status=\"UNKNOWN\"} 0.0",
                        "smoi_replays_total{route=\"r\"} 1.0",
                        "smoi_request_duration_seconds_bucket{route=\"r\",le=\"0.005\"} 0",
                        "smoi_request_duration_seconds_bucket{route=\"r\",le=\"0.01\"} 1");
    }

    private void replied(String command, Status status, boolean replayed, long tookMillis) {
        ReplyTally tally = metrics.replyTally("r");
        tally.add(command, status, replayed, 0);
        tally.count(tookMillis);
    }
}
