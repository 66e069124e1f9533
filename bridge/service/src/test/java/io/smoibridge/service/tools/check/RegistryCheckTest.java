package io.smoibridge.service.tools.check;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.tools.terminal.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class RegistryCheckTest {
    @Test
    void aUrlThatLeadsToAProxys404FailsTheCheck() throws IOException, InterruptedException {
        List<String> authorizations = new CopyOnWriteArrayList<>();
        HttpServer proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        proxy.createContext("/", exchange -> {
            authorizations.add(exchange.getRequestHeaders().getFirst("Authorization"));
            exchange.sendResponseHeaders(404, -1);
            exchange.close();
        });
        proxy.start();
        String yaml = """
                kafka.bootstrap.servers: 127.0.0.1:1
                smp: {endpoints: "127.0.0.1:1", user: demo, password: demo}
                schema-registry: {url: "http://127.0.0.1:%d", token: s3cr3t}
                """.formatted(proxy.getAddress().getPort());
        Configuration config = Configuration.parse(yaml, "bridge.yaml", Map.of());
        StringWriter printed = new StringWriter();
        CheckReport report = new CheckReport(new Terminal(new PrintWriter(printed), new PrintWriter(printed)));

        try {
            RegistryCheck.run(config.cluster(), config.cluster().registry(), report);
        } finally {
            proxy.stop(0);
        }

        assertThat(report.conclude("")).isFalse();
        assertThat(printed.toString()).contains("HTTP 404", "Confluent-compatible API");
        assertThat(authorizations).containsOnly("Bearer s3cr3t");
        assertThat(printed + config.cluster().toString()).doesNotContain("s3cr3t");
    }
}
