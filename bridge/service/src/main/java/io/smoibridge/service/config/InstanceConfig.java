package io.smoibridge.service.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;

/** What one process keeps, where it is watched, and how long it takes to stop. */
public record InstanceConfig(Path stateDir, InetSocketAddress adminListen, Duration drainTimeout) {}
