package io.smoibridge.service.ops.admin;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.channel.EventLoopGroup;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.util.NetUtil;
import io.smoibridge.client.SmoiClient;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Serves health and metrics on a thread of its own, so it answers even when the pipeline is stuck. */
public final class AdminServer implements AutoCloseable {
    /** The answer for any other path, by which {@code check} knows a running bridge. */
    public static final String PATHS = "/health/live\n/health/ready\n/metrics\n";

    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(90);
    private static final int MAX_CONNECTIONS = 256;
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";

    private final EventLoopGroup thread;
    private final DisposableServer server;

    private AdminServer(EventLoopGroup thread, DisposableServer server) {
        this.thread = thread;
        this.server = server;
    }

    /** Fails with a message for the operator if the address cannot be bound. */
    public static AdminServer start(InetSocketAddress listen, Health health, Supplier<String> metrics)
            throws IOException {
        EventLoopGroup thread = SmoiClient.newEventLoop("smoi-admin");
        try {
            return new AdminServer(
                    thread,
                    HttpServer.create()
                            .runOn(thread)
                            .bindAddress(() -> new InetSocketAddress(listen.getHostString(), listen.getPort()))
                            .idleTimeout(IDLE_TIMEOUT)
                            .maxConnections(MAX_CONNECTIONS)
                            .handle((request, response) -> serve(request, response, health, metrics))
                            .bindNow());
        } catch (ChannelBindException e) {
            stop(thread);
            throw new IOException(
                    "admin.listen: cannot listen on " + listen.getHostString() + ":" + listen.getPort()
                            + "; give an address of this machine and a port that nothing else uses",
                    e);
        }
    }

    /** With the port that was bound, where the setting said 0. */
    public URI url() {
        return URI.create("http://" + NetUtil.toSocketAddressString((InetSocketAddress) server.address()));
    }

    @Override
    public void close() {
        server.disposeNow();
        stop(thread);
    }

    private static void stop(EventLoopGroup thread) {
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }

    private static Publisher<Void> serve(
            HttpServerRequest request, HttpServerResponse response, Health health, Supplier<String> metrics) {
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            response.header(HttpHeaderNames.ALLOW, "GET, HEAD");
            return send(response, HttpResponseStatus.METHOD_NOT_ALLOWED, TEXT, "Use GET.\n");
        }
        return switch (request.fullPath()) {
            case "/health/live" -> verdict(response, health.whyNotLive().get());
            case "/health/ready" -> verdict(response, health.whyNotReady().get());
            case "/metrics" -> send(response, HttpResponseStatus.OK, PROMETHEUS, metrics.get());
            default -> send(response, HttpResponseStatus.NOT_FOUND, TEXT, PATHS);
        };
    }

    private static Publisher<Void> verdict(HttpServerResponse response, List<String> problems) {
        ObjectNode body = JsonNodeFactory.instance.objectNode().put("status", problems.isEmpty() ? "UP" : "DOWN");
        problems.forEach(body.putArray("problems")::add);
        HttpResponseStatus status = problems.isEmpty() ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE;
        return send(response, status, "application/json", body + "\n");
    }

    private static Publisher<Void> send(
            HttpServerResponse response, HttpResponseStatus status, String type, String body) {
        return response.status(status)
                .header(HttpHeaderNames.CONTENT_TYPE, type)
                .sendString(Mono.just(body), StandardCharsets.UTF_8);
    }
}
