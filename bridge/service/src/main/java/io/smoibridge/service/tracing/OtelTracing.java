package io.smoibridge.service.tracing;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import java.util.IdentityHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Says all that a span holds. No text of a caller or of the SMP enters one: a request id is often built from the subscriber's
 * number, and an error's message quotes parameters. A span names its request by partition and offset instead.
 */
final class OtelTracing implements Tracing {
    private static final String COMMAND = "smoi.command";
    private static final String OUTCOME = "smoi.outcome";
    private static final String RETN = "smoi.retn";

    /** The sampled requests that are being served, so no more than {@code limits} lets into memory. */
    private final IdentityHashMap<ConsumerRecord<?, ?>, Span> open = new IdentityHashMap<>();

    private final Tracer tracer;
    private final Predicate<String> catalogued;
    private final Runnable stop;

    OtelTracing(Tracer tracer, Predicate<String> catalogued, Runnable stop) {
        this.tracer = tracer;
        this.catalogued = catalogued;
        this.stop = stop;
    }

    @Override
    public <T> Mono<T> request(ConsumerRecord<?, ?> record, Mono<T> serving, Function<T, Reply> reply) {
        Span span = tracer.spanBuilder("process " + record.topic())
                .setParent(TraceParent.of(record.headers()))
                .setSpanKind(SpanKind.CONSUMER)
                // Before the start, or no sampler would see them.
                .setAttribute("messaging.system", "kafka")
                .setAttribute("messaging.operation.name", "process")
                .setAttribute("messaging.operation.type", "process")
                .setAttribute("messaging.destination.name", record.topic())
                .setAttribute("messaging.destination.partition.id", Integer.toString(record.partition()))
                .startSpan();
        if (!span.isRecording()) {
            return serving;
        }
        span.setAttribute("messaging.kafka.offset", record.offset()).setAttribute(OUTCOME, "DROPPED");
        open.put(record, span);
        // On success it ends at once, since the subscriber goes on to serve the next request before doFinally runs.
        return serving.doOnSuccess(answer -> {
                    if (answer == null) {
                        span.setAttribute(OUTCOME, "FORWARDED");
                    } else {
                        describe(span, reply.apply(answer));
                    }
                    end(record);
                })
                .doFinally(signal -> end(record));
    }

    private void describe(Span span, Reply reply) {
        Status status = reply.getStatus();
        span.setAttribute(COMMAND, shown(reply.getCommand()))
                .setAttribute(OUTCOME, status.name())
                .setAttribute("smoi.replayed", reply.getReplayed());
        setRetn(span, reply.getRetn());
        if (status != Status.SUCCEEDED) {
            setError(
                    span,
                    reply.getError() == null ? status.name() : reply.getError().getCode());
        }
    }

    private void end(ConsumerRecord<?, ?> record) {
        Span span = open.remove(record);
        if (span != null) {
            span.end();
        }
    }

    @Override
    public SmpSpan send(ConsumerRecord<?, ?> record, String command) {
        Span request = open.get(record);
        if (request == null) {
            return SmpSpan.NONE;
        }
        String name = shown(command);
        Span span = tracer.spanBuilder("SMP " + name)
                .setParent(Context.root().with(request))
                .setSpanKind(SpanKind.CLIENT)
                .setAttribute(COMMAND, name)
                .startSpan();
        return (end, retn) -> {
            span.setAttribute(OUTCOME, end.name());
            setRetn(span, retn);
            if (end != SmpSpan.End.ANSWERED) {
                setError(span, end.name());
            }
            span.end();
        };
    }

    private String shown(@Nullable String command) {
        return command != null && catalogued.test(command) ? command : "other";
    }

    private static void setRetn(Span span, @Nullable Integer retn) {
        if (retn != null) {
            span.setAttribute(RETN, retn.longValue());
        }
    }

    private static void setError(Span span, String type) {
        span.setStatus(StatusCode.ERROR).setAttribute("error.type", type);
    }

    @Override
    public void close() {
        stop.run();
    }
}
