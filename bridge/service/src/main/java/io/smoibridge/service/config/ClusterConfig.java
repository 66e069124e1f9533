package io.smoibridge.service.config;

import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.wire.Format;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the bridge's records are, and what it takes to read and write them. */
public record ClusterConfig(
        KafkaConfig kafka,
        List<Route> routes,
        TopicsConfig topics,
        DedupWindow window,
        @Nullable RegistrySettings registry,
        Format eventsFormat) {

    public Optional<Route> route(String requestTopic) {
        return Route.find(routes, requestTopic);
    }

    public List<String> requestTopics() {
        return routes.stream().map(Route::requests).toList();
    }
}
