package io.smoibridge.service.tracing;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the {@code OTEL_} variables. No class of OpenTelemetry is loaded unless they ask for tracing. */
public final class TracingSetup {
    private static final Logger LOG = LoggerFactory.getLogger(TracingSetup.class);

    /** By the names that the SDK gives them, such as {@code otel.service.name}. */
    private final Map<String, String> properties = new HashMap<>();

    public TracingSetup(Map<String, String> environment) {
        environment.forEach((name, value) -> {
            if (name.startsWith("OTEL_") && !value.isBlank()) {
                properties.put(name.toLowerCase(Locale.ROOT).replace('_', '.'), value.strip());
            }
        });
    }

    public boolean isAsked() {
        if ("true".equalsIgnoreCase(properties.get("otel.sdk.disabled"))) {
            return false;
        }
        String exporter = properties.get("otel.traces.exporter");
        return exporter == null ? otlp("endpoint") != null : !exporter.equals("none");
    }

    /**
     * A wrong variable costs the spans and not the service, since a platform may set these for every program that it runs.
     *
     * @param catalogued tells the commands whose names may be shown from those that a caller made up
     */
    public Tracing start(Predicate<String> catalogued) {
        if (!isAsked()) {
            return Tracing.OFF;
        }
        try {
            Tracing tracing = open(catalogued);
            LOG.info("Tracing is on");
            return tracing;
        } catch (RuntimeException e) {
            LOG.warn("{}", explain(e));
            return Tracing.OFF;
        }
    }

    /** Why {@link #start} would leave tracing off although it is asked for. This sends nothing. */
    public Optional<String> problem() {
        try {
            open(command -> false).close();
            return Optional.empty();
        } catch (RuntimeException e) {
            return Optional.of(explain(e));
        }
    }

    private Tracing open(Predicate<String> catalogued) {
        String protocol = otlp("protocol");
        if (protocol != null && !protocol.equals(OtelSdk.PROTOCOL)) {
            throw new IllegalArgumentException("the OTLP protocol is " + protocol + ", and the bridge speaks only "
                    + OtelSdk.PROTOCOL + ", which collectors take on port 4318");
        }
        return OtelSdk.start(properties, catalogued);
    }

    private @Nullable String otlp(String setting) {
        return properties.getOrDefault(
                "otel.exporter.otlp.traces." + setting, properties.get("otel.exporter.otlp." + setting));
    }

    private static String explain(RuntimeException failure) {
        return "Tracing stays off until the OTEL_ variables are mended: " + failure.getMessage();
    }
}
