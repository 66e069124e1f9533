package io.smoibridge.service.admin;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Answers the admin port's paths. None of them changes anything. For the admin thread. */
final class AdminHandler {
    /** The answer for any other path. {@code check} knows a running bridge of any version by it, so it must not change. */
    static final String PATHS = "/health/live\n/health/ready\n/metrics\n";

    private static final String TEXT = "text/plain; charset=utf-8";
    private static final String JSON = "application/json";
    private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";

    private final Map<String, PageFile> page = PageFile.byPath();
    private final Health health;
    private final Supplier<String> metrics;
    private final StatusReport status;

    AdminHandler(Health health, Supplier<String> metrics, StatusReport status) {
        this.health = health;
        this.metrics = metrics;
        this.status = status;
    }

    Publisher<Void> serve(HttpServerRequest request, HttpServerResponse response) {
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            response.header(HttpHeaderNames.ALLOW, "GET, HEAD");
            return send(response, HttpResponseStatus.METHOD_NOT_ALLOWED, TEXT, "Use GET.\n");
        }
        PageFile file = page.get(request.fullPath());
        if (file != null) {
            response.header(HttpHeaderNames.CONTENT_SECURITY_POLICY, PageFile.POLICY);
            return send(response, HttpResponseStatus.OK, file.type(), file.text());
        }
        return switch (request.fullPath()) {
            case "/health/live" -> verdict(response, health.whyNotLive().get());
            case "/health/ready" -> verdict(response, health.whyNotReady().get());
            case "/metrics" -> send(response, HttpResponseStatus.OK, PROMETHEUS, metrics.get());
            case "/status.json" -> send(response, HttpResponseStatus.OK, JSON, status.json());
            default -> send(response, HttpResponseStatus.NOT_FOUND, TEXT, PATHS);
        };
    }

    private static Publisher<Void> verdict(HttpServerResponse response, List<String> problems) {
        ObjectNode body = JsonNodeFactory.instance.objectNode().put("status", problems.isEmpty() ? "UP" : "DOWN");
        problems.forEach(body.putArray("problems")::add);
        HttpResponseStatus status = problems.isEmpty() ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE;
        return send(response, status, JSON, body + "\n");
    }

    private static Publisher<Void> send(
            HttpServerResponse response, HttpResponseStatus status, String type, String body) {
        return response.status(status)
                .header(HttpHeaderNames.CONTENT_TYPE, type)
                .header(HttpHeaderNames.CACHE_CONTROL, "no-store")
                .header("x-content-type-options", "nosniff")
                .sendString(Mono.just(body), StandardCharsets.UTF_8);
    }
}
