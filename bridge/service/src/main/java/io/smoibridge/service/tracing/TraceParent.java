package io.smoibridge.service.tracing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads a caller's trace from a record. It passes over {@code tracestate}, which is free text and would enter the spans. */
final class TraceParent implements TextMapGetter<Headers> {
    private static final String HEADER = "traceparent";
    private static final TraceParent GETTER = new TraceParent();

    private TraceParent() {}

    /** The root context, where the header is missing or malformed. */
    static Context of(Headers headers) {
        return W3CTraceContextPropagator.getInstance().extract(Context.root(), headers, GETTER);
    }

    @Override
    public Iterable<String> keys(Headers headers) {
        return List.of(HEADER);
    }

    @Override
    public @Nullable String get(@Nullable Headers headers, String key) {
        Header header = headers != null && key.equals(HEADER) ? headers.lastHeader(HEADER) : null;
        return header == null || header.value() == null ? null : new String(header.value(), US_ASCII);
    }
}
