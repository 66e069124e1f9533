package io.smoibridge.service.tracing;

import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.autoconfigure.AutoConfiguredOpenTelemetrySdk;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.resources.ResourceBuilder;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Starts and stops OpenTelemetry's SDK. Its own thread exports the spans, from a bounded queue that never blocks. */
final class OtelSdk {

    /** The SDK's default is gRPC, which the JDK's HTTP client cannot speak. */
    static final String PROTOCOL = "http/protobuf";

    private static final Logger LOG = LoggerFactory.getLogger(OtelSdk.class);
    private static final String NAME = "smoi-bridge";
    private static final AttributeKey<String> SERVICE_NAME = AttributeKey.stringKey("service.name");
    private static final int FLUSH_SECONDS = 3;

    /** Whatever the variables say. Metrics are Prometheus's to scrape, and a caller's trace comes as {@code traceparent}. */
    private static final Map<String, String> FIXED = Map.of(
            "otel.exporter.otlp.traces.protocol", PROTOCOL,
            "otel.metrics.exporter", "none",
            "otel.logs.exporter", "none",
            "otel.propagators", "none");

    private OtelSdk() {}

    static Tracing start(Map<String, String> properties, Predicate<String> catalogued) {
        // The SDK reports failed exports and dropped spans through java.util.logging.
        SLF4JBridgeHandler.removeHandlersForRootLogger();
        SLF4JBridgeHandler.install();
        OpenTelemetrySdk sdk = AutoConfiguredOpenTelemetrySdk.builder()
                .addPropertiesSupplier(() -> properties)
                .addPropertiesCustomizer(given -> FIXED)
                .addResourceCustomizer((resource, given) -> named(resource))
                .disableShutdownHook()
                .build()
                .getOpenTelemetrySdk();
        return new OtelTracing(sdk.getTracer(NAME), catalogued, () -> stop(sdk));
    }

    private static Resource named(Resource given) {
        ResourceBuilder resource = given.toBuilder();
        if (Objects.equals(
                given.getAttribute(SERVICE_NAME), Resource.getDefault().getAttribute(SERVICE_NAME))) {
            resource.put(SERVICE_NAME, NAME);
        }
        return resource.build();
    }

    private static void stop(OpenTelemetrySdk sdk) {
        if (!sdk.shutdown().join(FLUSH_SECONDS, TimeUnit.SECONDS).isDone()) {
            LOG.warn("The collector did not take the last spans within {} s", FLUSH_SECONDS);
        }
    }
}
