package io.smoibridge.tests.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.trace.v1.Span;
import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.host.TextFiles;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TracingTest {
    private static final String MSISDN = Simulator.msisdn(1);
    private static final String PIN = Simulator.voucherPin(0);
    private static final int HOME = Partitioner.JAVA.partition(MSISDN, 0, Rig.PARTITIONS);
    private static final String CALLERS_SPAN = "00f067aa0ba902b7";
    private static final String SAMPLED = "01";

    @AutoClose
    private final Rig rig = new Rig();

    @AutoClose
    private final Collector collector = new Collector();

    private int traces;

    TracingTest() throws IOException {}

    @Test
    void spansArriveUnderTheCallersTraceByTheTimeOfTheStopAndHoldNothingOfTheSubscriber() {
        Child bridge = startBridge();
        Request recharge = Requests.of(
                "pay-" + MSISDN, "CHGTRIG CHRG ACNT", Map.of("MSISDN", MSISDN, "CHRGTYPE", "3", "CARDPIN", PIN));
        String paid = ask(recharge, HOME, SAMPLED);
        String replayed = ask(recharge, HOME, SAMPLED);
        String forwarded = ask(Requests.query("query", MSISDN), (HOME + 1) % Rig.PARTITIONS, SAMPLED);
        String refused = ask(Requests.of("odd", "SHOW " + MSISDN, Map.of()), HOME, SAMPLED);
        String unsampled = ask(Requests.query("quiet", MSISDN), HOME, "00");
        rig.smp().faults().next(1, Fault.closeLink());
        String lost = ask(Requests.topUp("lost", MSISDN, 5), HOME, SAMPLED);
        assertThat(collector.text()).isEmpty();

        bridge.signal("TERM");

        assertThat(bridge.awaitExit()).isZero();
        String process = "process " + rig.names().requests();
        assertThat(story(paid)).containsExactly("SMP CHGTRIG CHRG ACNT: ANSWERED", process + ": SUCCEEDED");
        assertThat(story(replayed)).containsExactly(process + ": SUCCEEDED");
        assertThat(story(forwarded))
                .containsExactly(process + ": FORWARDED", "SMP DISP PPS ACNTINFO: ANSWERED", process + ": SUCCEEDED");
        assertThat(story(refused)).containsExactly(process + ": REJECTED");
        assertThat(story(unsampled)).isEmpty();
        assertThat(story(lost)).containsExactly("SMP MODI PPS BALANCE: LINK_LOST", process + ": UNKNOWN");

        List<Span> spans = collector.spans(forwarded);
        assertThat(List.of(spans.get(0), spans.get(2)))
                .extracting(
                        span -> HexFormat.of().formatHex(span.getParentSpanId().toByteArray()))
                .containsOnly(CALLERS_SPAN);
        assertThat(spans.get(1).getParentSpanId()).isEqualTo(spans.get(2).getSpanId());
        assertThat(attribute(collector.spans(replayed).get(0), "smoi.replayed").getBoolValue())
                .isTrue();
        assertThat(attribute(collector.spans(lost).get(1), "error.type").getStringValue())
                .isEqualTo("LINK_LOST");
        assertThat(collector.text()).doesNotContain(MSISDN, PIN, "unknown_service");
        assertThat(TextFiles.read(log())).contains("Tracing is on").doesNotContain(Collector.KEY);
    }

    private Child startBridge() {
        Path config = rig.workspace().resolve("bridge.yaml");
        rig.settings().set("state-dir", "state").set("admin.listen", Ports.LOOPBACK + ":0");
        TextFiles.write(config, rig.settings().yaml());
        ProcessBuilder run = Home.launcher("smoi-bridge", "run", "--config", config.toString())
                .redirectErrorStream(true)
                .redirectOutput(log().toFile());
        run.environment().put("JAVA_OPTS", BridgeProcess.LIGHT_JVM);
        run.environment().put("OTEL_EXPORTER_OTLP_ENDPOINT", collector.url());
        run.environment().put("OTEL_EXPORTER_OTLP_HEADERS", "api-key=" + Collector.KEY);
        // So that only the stop exports.
        run.environment().put("OTEL_BSP_SCHEDULE_DELAY", "3600000");
        rig.createTopic(rig.names().requests(), Rig.PARTITIONS, Map.of());
        return rig.workspace().start(() -> Child.start(run));
    }

    private Path log() {
        return rig.workspace().resolve("bridge.log");
    }

    /** Waits for the reply, and returns the id of the trace. */
    private String ask(Request request, int partition, String flags) {
        String trace = "%032x".formatted(++traces);
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                rig.names().requests(), partition, MSISDN.getBytes(UTF_8), Wire.REQUEST.json(request));
        record.headers()
                .add(
                        "traceparent",
                        String.join("-", "00", trace, CALLERS_SPAN, flags).getBytes(UTF_8))
                .add("tracestate", ("shop=" + MSISDN).getBytes(UTF_8));
        Source source = rig.caller().send(record);
        rig.replyTo(source);
        return trace;
    }

    private List<String> story(String trace) {
        return collector.spans(trace).stream()
                .map(span ->
                        span.getName() + ": " + attribute(span, "smoi.outcome").getStringValue())
                .toList();
    }

    private static AnyValue attribute(Span span, String key) {
        return span.getAttributesList().stream()
                .filter(attribute -> attribute.getKey().equals(key))
                .findAny()
                .orElseThrow()
                .getValue();
    }
}
