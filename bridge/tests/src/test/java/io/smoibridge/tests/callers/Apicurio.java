package io.smoibridge.tests.callers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.host.Waits;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Map;
import org.apache.avro.Schema;

/** A real schema registry as a process on the loopback address, reached through its Confluent-compatible API. */
final class Apicurio implements AutoCloseable {
    static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

    private static final ObjectMapper JSON = new ObjectMapper();

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final int port = Ports.free();
    private final Child process;

    /** Returns once it answers. */
    Apicurio(Path log) {
        Path jar = Home.folder().resolve("bridge/tests/target/apicurio/apicurio-registry-app-2.3.1.Final-runner.jar");
        process = Child.start(new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-Djava.io.tmpdir=" + log.getParent(),
                        "-Dquarkus.http.host=" + Ports.LOOPBACK,
                        "-Dquarkus.http.port=" + port,
                        "-jar",
                        jar.toString())
                .directory(log.getParent().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile()));
        Waits.until("the schema registry", () -> !process.isAlive() || answers());
        assertThat(process.isAlive())
                .as(() -> "The registry ended: " + contentOf(log.toFile()))
                .isTrue();
    }

    String url() {
        return "http://" + Ports.LOOPBACK + ":" + port + "/apis/ccompat/v6";
    }

    int register(String subject, Schema schema) throws IOException {
        return register(subject, "AVRO", schema.toString());
    }

    int register(String subject, String type, String schema) throws IOException {
        byte[] document = JSON.writeValueAsBytes(Map.of("schemaType", type, "schema", schema));
        return read(call("POST", "/subjects/" + subject + "/versions", document))
                .get("id")
                .asInt();
    }

    /** The newest under a subject. */
    Schema schemaOf(String subject) throws IOException {
        return schemaAt("/subjects/" + subject + "/versions/latest");
    }

    Schema schemaWithId(int id) throws IOException {
        return schemaAt("/schemas/ids/" + id);
    }

    HttpResponse<byte[]> call(String method, String path, byte[] body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url() + path))
                .header("Content-Type", MEDIA_TYPE)
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
        return Waits.result(path, http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray()));
    }

    private Schema schemaAt(String path) throws IOException {
        return new Schema.Parser().parse(definitionAt(path));
    }

    String definitionAt(String path) throws IOException {
        return read(call("GET", path, new byte[0])).get("schema").asText();
    }

    private static JsonNode read(HttpResponse<byte[]> answer) throws IOException {
        assertThat(answer.statusCode()).as(new String(answer.body(), UTF_8)).isEqualTo(200);
        return JSON.readTree(answer.body());
    }

    private boolean answers() {
        try {
            return call("GET", "/subjects", new byte[0]).statusCode() == 200;
        } catch (HarnessException notYet) {
            return false;
        }
    }

    @Override
    public void close() {
        process.close();
    }
}
