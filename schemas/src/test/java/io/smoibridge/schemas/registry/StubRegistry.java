package io.smoibridge.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.avro.Schema;

/** An HTTP server on the loopback address that gives set answers, 404 otherwise, and records what it was asked. */
public final class StubRegistry implements AutoCloseable {
    public final List<String> calls = new CopyOnWriteArrayList<>();
    public final List<String> authorizations = new CopyOnWriteArrayList<>();

    private final Map<String, Answer> answers = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private volatile CompletableFuture<Void> bodiesFlow = CompletableFuture.completedFuture(null);

    private volatile Answer otherwise = new Answer(404, "{\"error_code\": 40403}");

    private record Answer(int status, String body) {}

    public StubRegistry() throws IOException {
        this(HttpServer.create());
    }

    public StubRegistry(HttpServer server) throws IOException {
        this.server = server;
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::serve);
        server.setExecutor(threads);
        server.start();
    }

    public URI url() {
        return URI.create((server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort() + "/");
    }

    public void answer(String call, int status, String body) {
        answers.put(call, new Answer(status, body));
    }

    void answerTheRest(int status, String body) {
        otherwise = new Answer(status, body);
    }

    public void hold(String path, Schema schema) {
        answer("GET " + path, 200, RegistryDocument.ofSchema(schema));
    }

    /** From now on, headers are sent but bodies are not. */
    void stall() {
        bodiesFlow = new CompletableFuture<>();
    }

    void resume() {
        bodiesFlow.complete(null);
    }

    private void serve(HttpExchange exchange) throws IOException {
        String call = exchange.getRequestMethod() + " " + exchange.getRequestURI();
        authorizations.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
        calls.add(call);
        Answer answer = answers.getOrDefault(call, otherwise);
        try (exchange) {
            exchange.getResponseHeaders().add("Connection", "close"); // spares each call a delayed TCP ACK
            exchange.sendResponseHeaders(answer.status(), 0);
            exchange.getResponseBody().flush();
            bodiesFlow.join();
            exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
        }
    }

    @Override
    public void close() {
        resume();
        server.stop(0);
        threads.shutdownNow();
    }
}
