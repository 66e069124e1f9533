package io.smoibridge.service.ops.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AdminServerTest {
    private final List<String> missing = new CopyOnWriteArrayList<>();
    private final Health health = new Health(List::of, () -> missing);
    private AdminServer server;

    @BeforeEach
    void start() throws IOException {
        server = AdminServer.start(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), health, () -> "smoi_live 1\n");
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void readinessSaysWhatIsMissingWhileLivenessPasses() throws Exception {
        assertThat(get("/health/ready").statusCode()).isEqualTo(200);

        missing.add("The SMP said \"busy\"");

        HttpResponse<String> ready = get("/health/ready");
        assertThat(ready.statusCode()).isEqualTo(503);
        assertThat(ready.body()).isEqualTo("{\"status\":\"DOWN\",\"problems\":[\"The SMP said \\\"busy\\\"\"]}\n");
        assertThat(get("/health/live").statusCode()).isEqualTo(200);
    }

    @Test
    void aClientThatStallsInMidRequestHoldsUpNobody() throws Exception {
        try (Socket stalled =
                new Socket(InetAddress.getLoopbackAddress(), server.url().getPort())) {
            stalled.getOutputStream().write('G');

            assertThat(get("/metrics?x=1").body()).isEqualTo("smoi_live 1\n");
            assertThat(get("/").statusCode()).isEqualTo(404);
        }
    }

    @Test
    void aPortInUseIsReportedByItsSetting() {
        assertThatIOException()
                .isThrownBy(() -> AdminServer.start(
                        new InetSocketAddress(
                                InetAddress.getLoopbackAddress(), server.url().getPort()),
                        health,
                        () -> ""))
                .withMessageStartingWith("admin.listen: cannot listen on localhost:"
                        + server.url().getPort());
    }

    private HttpResponse<String> get(String path) throws IOException, InterruptedException {
        URI uri = server.url().resolve(path);
        return HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
    }
}
