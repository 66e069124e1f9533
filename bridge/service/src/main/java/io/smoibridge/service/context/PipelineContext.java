package io.smoibridge.service.context;

import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.tracing.Tracing;

/** What every part on the pipeline thread may use: that thread, the clocks, and the ways to be watched. */
public record PipelineContext(PipelineThread thread, Time time, BridgeMetrics metrics, Tracing tracing) {}
