package io.smoibridge.service.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.smoibridge.service.logging.Logging;

/** Memory, CPU, uptime, lost log lines and version. These are read when scraped, so they cost nothing in between. */
public final class ProcessMetrics {
    private ProcessMetrics() {}

    public static void register(MeterRegistry registry, String version) {
        new JvmMemoryMetrics().bindTo(registry);
        new ProcessorMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        FunctionCounter.builder("smoi.log.dropped.lines", Logging.class, logging -> Logging.droppedLines())
                .description("Log lines that were dropped, since standard output was not read in time")
                .register(registry);
        Gauge.builder("smoi.build.info", () -> 1)
                .description("The running version")
                .tag("version", version)
                .register(registry);
    }
}
