package io.smoibridge.service.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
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
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AdminServerTest {
    private final List<String> missing = new CopyOnWriteArrayList<>();
    private final Health health = new Health(List::of, () -> missing);
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private AdminServer server;

    @BeforeEach
    void start() throws IOException {
        server = AdminServer.start(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), health, registry);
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
    void thePageLoadsOnlyWhatThisPortServesAndMayRunNoOtherScript() throws Exception {
        HttpResponse<String> page = get("/");
        List<String> links = Pattern.compile("(?:src|href|from)[= ][\"'](.*?)[\"']")
                .matcher(page.body() + get("/status.js").body())
                .results()
                .map(link -> link.group(1))
                .toList();

        assertThat(page.headers().firstValue("content-security-policy").orElseThrow())
                .contains("default-src 'none'", "script-src 'self';", "require-trusted-types-for 'script'")
                .doesNotContain("unsafe");
        assertThat(links).contains("status.js", "./chart.js").noneMatch(link -> link.contains("//"));
        for (String link : links) {
            assertThat(get("/" + link.replace("./", "")).statusCode()).as(link).isEqualTo(200);
        }
    }

    @Test
    void whatTheSmpSaysReachesThePageOnlyAsData() throws Exception {
        missing.add("The SMP said <img src=x>");

        HttpResponse<String> status = get("/status.json");

        assertThat(status.body()).contains(missing);
        assertThat(status.headers().allValues("content-type")).containsExactly("application/json");
        assertThat(status.headers().allValues("x-content-type-options")).containsExactly("nosniff");
        assertThat(get("/").body()).doesNotContain(missing);
        assertThat(get("/status.js").body() + get("/chart.js").body()).doesNotContain("HTML", "document.write");
    }

    @Test
    void aClientThatStallsInMidRequestHoldsUpNobody() throws Exception {
        try (Socket stalled =
                new Socket(InetAddress.getLoopbackAddress(), server.url().getPort())) {
            stalled.getOutputStream().write('G');

            registry.counter("smoi.replays").increment();

            assertThat(get("/metrics?x=1").body()).contains("smoi_replays_total 1.0\n");
            assertThat(get("/elsewhere").statusCode()).isEqualTo(404);
        }
    }

    @Test
    void aPortInUseIsReportedByItsSetting() {
        assertThatIOException()
                .isThrownBy(() -> AdminServer.start(
                        new InetSocketAddress(
                                InetAddress.getLoopbackAddress(), server.url().getPort()),
                        health,
                        registry))
                .withMessageStartingWith("admin.listen: cannot listen on localhost:"
                        + server.url().getPort());
    }

    private HttpResponse<String> get(String path) throws IOException, InterruptedException {
        URI uri = server.url().resolve(path);
        return HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
    }
}
