package io.smoibridge.service.pipeline;

import io.smoibridge.client.SmoiClient;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.service.metrics.BridgeMetrics;
import java.time.Clock;
import java.time.Duration;
import java.util.SplittableRandom;

/**
 * The SMP as the pipeline uses it.
 *
 * @param lease how long after its claim a write may still go to the socket
 * @param replyBytes how much of a multi-part ACK one reply holds
 * @param tokens tell one claim from any other
 */
record Smp(
        SmoiClient client,
        Catalogue catalogue,
        Duration lease,
        int replyBytes,
        SplittableRandom tokens,
        PipelineThread thread,
        BridgeMetrics metrics,
        Clock clock) {}
