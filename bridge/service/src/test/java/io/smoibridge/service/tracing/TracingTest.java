package io.smoibridge.service.tracing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.smoibridge.schemas.Reply;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

/** The collector here only looks for text in what it gets. The harness decodes the spans of a whole bridge. */
class TracingTest {
    private final Map<String, String> environment = new HashMap<>();
    private final List<String> exports = new CopyOnWriteArrayList<>();
    private volatile CompletableFuture<?> collectorAwake = CompletableFuture.completedFuture(null);
    private HttpServer collector;

    @BeforeEach
    void startCollector() throws IOException {
        collector = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        collector.createContext("/v1/traces", exchange -> {
            exports.add(new String(exchange.getRequestBody().readAllBytes(), ISO_8859_1));
            collectorAwake.join();
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        collector.start();
        environment.put(
                "OTEL_EXPORTER_OTLP_ENDPOINT",
                "http://127.0.0.1:" + collector.getAddress().getPort());
    }

    @AfterEach
    void stopCollector() {
        collectorAwake.complete(null);
        collector.stop(0);
    }

    @ParameterizedTest
    @CsvSource({
        "OTEL_SERVICE_NAME, billing, false",
        "OTEL_EXPORTER_OTLP_ENDPOINT, ' ', false",
        "OTEL_EXPORTER_OTLP_METRICS_ENDPOINT, http://127.0.0.1:1, false",
        "OTEL_EXPORTER_OTLP_ENDPOINT, http://127.0.0.1:1, true",
        "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT, http://127.0.0.1:1, true",
        "OTEL_TRACES_EXPORTER, otlp, true"
    })
    void onlyAnEndpointOrAnExporterTurnsItOn(String name, String value, boolean on) {
        assertThat(new TracingSetup(Map.of(name, value)).isAsked()).isEqualTo(on);
    }

    @ParameterizedTest
    @CsvSource({"OTEL_SDK_DISABLED, TRUE", "OTEL_TRACES_EXPORTER, none"})
    void whileItIsOffARequestIsNotEvenWrapped(String name, String value) {
        environment.put(name, value);
        Mono<Reply> serving = Mono.never();

        assertThat(start().request(record(), serving, Function.identity())).isSameAs(serving);
    }

    @ParameterizedTest
    @CsvSource({
        "OTEL_EXPORTER_OTLP_PROTOCOL, grpc, only http/protobuf",
        "OTEL_EXPORTER_OTLP_ENDPOINT, 127.0.0.1:1, endpoint",
        "OTEL_TRACES_SAMPLER, sometimes, sometimes",
        "OTEL_TRACES_EXPORTER, zipkin, zipkin",
        "OTEL_EXPORTER_OTLP_HEADERS, api-key=s3cr3t%zz, api-key",
        "OTEL_EXPORTER_OTLP_HEADERS, Authorization: s3cr3t, otel.exporter.otlp.headers"
    })
    void aWrongVariableIsNamedWithoutItsSecretAndLeavesTracingOff(String name, String value, String named) {
        environment.put(name, value);

        assertThat(new TracingSetup(environment).problem().orElseThrow())
                .contains(named)
                .doesNotContain("s3cr3t");
        assertThat(start()).isSameAs(Tracing.OFF);
    }

    @Test
    void aCommandThatOutlivesItsPartitionStillEndsItsSpan() {
        environment.put("OTEL_PROPAGATORS", "b3");
        environment.put("OTEL_RESOURCE_ATTRIBUTES", "service.name=billing");
        ConsumerRecord<?, ?> record = record();
        try (Tracing tracing = start()) {
            var serving = tracing.request(record, Mono.<Reply>never(), Function.identity())
                    .subscribe();
            SmpSpan send = tracing.send(record, "SHOW 13900001");
            serving.dispose();
            send.end(SmpSpan.End.TIMEOUT, null);

            assertThat(tracing.send(record, "SHOW 13900001")).isSameAs(SmpSpan.NONE);
        }

        assertThat(exports.toString())
                .contains("billing", "DROPPED", "SMP other", "TIMEOUT")
                .doesNotContain("13900001");
    }

    @Test
    void aCollectorThatHangsHoldsUpNoRequestAndSpansBeyondTheQueueAreDropped() {
        collectorAwake = new CompletableFuture<>();
        try (Tracing tracing = start()) {
            forward(tracing, 512);
            await().until(() -> !exports.isEmpty());
            forward(tracing, 10_000);
            collectorAwake.complete(null);
        }

        assertThat(Pattern.compile("FORWARDED")
                        .matcher(exports.toString())
                        .results()
                        .count())
                .isEqualTo(512 + 2_048);
    }

    private Tracing start() {
        return new TracingSetup(environment).start(command -> false);
    }

    private static void forward(Tracing tracing, int requests) {
        for (int i = 0; i < requests; i++) {
            tracing.request(record(), Mono.<Reply>empty(), Function.identity()).subscribe();
        }
    }

    private static ConsumerRecord<?, ?> record() {
        ConsumerRecord<?, ?> record = new ConsumerRecord<>("smoi.requests", 0, 0, null, null);
        record.headers().add("traceparent", null);
        return record;
    }
}
