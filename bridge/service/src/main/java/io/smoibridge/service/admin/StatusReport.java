package io.smoibridge.service.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.metrics.MeterReader;
import io.smoibridge.service.time.Time;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The JSON that the status page shows.  It holds no whole key, no request id and no parameter. For the admin thread.
 */
final class StatusReport {
    private static final Map<String, String> GAUGES = Map.ofEntries(
            Map.entry("paused", "smoi.paused"),
            Map.entry("reloadFailed", "smoi.config.reload.failed"),
            Map.entry("restartNeeded", "smoi.config.restart.needed"),
            Map.entry("breakerOpen", "smoi.breaker.open"),
            Map.entry("connections", "smoi.smp.connections"),
            Map.entry("sessions", "smoi.smp.sessions"),
            Map.entry("slots", "smoi.smp.capacity"),
            Map.entry("partitions", "smoi.partitions"),
            Map.entry("standby", "smoi.partitions.standby"),
            Map.entry("notForwarding", "smoi.partitions.not.forwarding"),
            Map.entry("openDoubts", "smoi.doubts.open"));

    private final MeterReader meters;
    private final Health health;
    private final History history;

    StatusReport(MeterReader meters, Health health, History history) {
        this.meters = meters;
        this.health = health;
        this.history = history;
    }

    String json() {
        ObjectNode report = JsonNodeFactory.instance.objectNode();
        report.put("version", String.join("", meters.labelValues("smoi.build.info", "version")));
        report.put("uptime", figure(meters.gauge("process.uptime")));
        health.whyNotLive().get().forEach(report.putArray("whyNotLive")::add);
        health.whyNotReady().get().forEach(report.putArray("whyNotReady")::add);
        GAUGES.forEach((field, gauge) -> report.put(field, figure(meters.gauge(gauge))));
        report.put("breakerOpenings", meters.count("smoi.breaker.opened"));
        Overview overview = health.overview().get();
        InstanceState state = overview.state();
        report.put("unreadyFor", history.sinceReady().toSeconds());
        report.put(
                "pausedFor",
                state.pausedSince() == 0 ? 0 : Math.max(0, Time.SYSTEM.millis() - state.pausedSince()) / 1_000);
        report.put("longWait", InstanceState.LONG_WAIT.toSeconds());
        Stream.concat(state.stopped().stream(), overview.warnings().stream()).forEach(report.putArray("warnings")::add);
        state.rejected().forEach(report.putObject("rejected")::put);
        ArrayNode routes = report.putArray("routes");
        meters.labelValues("smoi.requests", "route")
                .forEach(route -> describe(
                        route,
                        routes.addObject().put("contents", overview.backlogs().get(route))));
        ArrayNode samples = report.putArray("history");
        history.samples().forEach(sample -> describe(sample, samples.addObject()));
        return report + "\n";
    }

    private void describe(String route, ObjectNode json) {
        json.put("topic", route).put("backlog", figure(meters.gauge("smoi.lag.records", "route", route)));
        json.put("oldest", figure(meters.gauge("smoi.backlog.age.seconds", "route", route)));
        for (String status : meters.labelValues("smoi.requests", "status")) {
            json.put(status, meters.count("smoi.requests", "route", route, "status", status));
        }
    }

    private static void describe(History.Sample sample, ObjectNode json) {
        json.put("at", sample.at())
                .put("ready", sample.ready())
                .put("replies", figure(sample.replies()))
                .put("unsuccessful", figure(sample.unsuccessful()))
                .put("p50", figure(sample.p50()))
                .put("p99", figure(sample.p99()))
                .put("smpP99", figure(sample.smpP99()))
                .put("backlog", figure(sample.backlog()))
                .put("inFlight", figure(sample.inFlight()))
                .put("limit", figure(sample.limit()));
    }

    /** JSON has no NaN. */
    private static @Nullable Double figure(double value) {
        return Double.isFinite(value) ? Math.round(value * 10) / 10.0 : null;
    }
}
