package io.smoibridge.tests.callers;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.smoibridge.harness.host.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.util.concurrent.atomic.AtomicInteger;

/** Passes calls on to the registry as a load balancer would, and can answer with an error in its place. */
final class RegistryFront implements AutoCloseable {
    private final AtomicInteger refusals = new AtomicInteger();
    private final Apicurio registry;
    private final HttpServer server;
    private volatile int error;

    RegistryFront(Apicurio registry) {
        this.registry = registry;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::serve);
        server.start();
    }

    String url() {
        return "http://" + Ports.LOOPBACK + ":" + server.getAddress().getPort();
    }

    void failWith(int status) {
        error = status;
    }

    void heal() {
        error = 0;
    }

    int refusals() {
        return refusals.get();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            int status = error;
            if (status != 0) {
                refusals.incrementAndGet();
                exchange.sendResponseHeaders(status, -1);
                return;
            }
            HttpResponse<byte[]> answer = registry.call(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI().toString(),
                    exchange.getRequestBody().readAllBytes());
            exchange.sendResponseHeaders(answer.statusCode(), answer.body().length);
            exchange.getResponseBody().write(answer.body());
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
