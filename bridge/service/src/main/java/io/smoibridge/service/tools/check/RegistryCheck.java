package io.smoibridge.service.tools.check;

import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.registry.SchemaNotRegisteredException;
import io.smoibridge.schemas.registry.SchemaRegistry;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;

/** Looks up the schemas that the bridge may write with, and registers none. */
final class RegistryCheck {
    private static final String STEP = "registry";

    private RegistryCheck() {}

    static void run(ClusterConfig config, RegistrySettings settings, CheckReport report) throws InterruptedException {
        Map<String, Wire<?>> topics = new LinkedHashMap<>();
        config.routes().forEach(route -> topics.put(route.replies(), Wire.REPLY));
        if (config.eventsFormat() == Format.REGISTRY) {
            topics.put(config.topics().notifications(), Wire.NOTIFICATION);
            topics.put(config.topics().doubts(), Wire.DOUBT);
            Optional.ofNullable(config.topics().journal())
                    .ifPresent(journal -> topics.put(journal, Wire.JOURNAL_ENTRY));
        }
        RegistrySettings lookUpOnly = new RegistrySettings(
                settings.urls(), settings.user(), settings.password(), settings.tls(), false, settings.token());
        try (SchemaRegistry registry = new SchemaRegistry(lookUpOnly)) {
            for (Map.Entry<String, Wire<?>> topic : topics.entrySet()) {
                try {
                    report.ok(
                            STEP,
                            topic.getKey() + " has the schema id "
                                    + registry.idOf(topic.getKey(), topic.getValue())
                                            .get());
                } catch (ExecutionException e) {
                    String reason = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
                    if (!(e.getCause() instanceof SchemaNotRegisteredException)) {
                        report.fail(STEP, reason);
                        return;
                    } else if (settings.register()) {
                        report.ok(STEP, "the bridge will register the schema for " + topic.getKey());
                    } else {
                        report.fail(STEP, reason);
                    }
                }
            }
        }
    }
}
