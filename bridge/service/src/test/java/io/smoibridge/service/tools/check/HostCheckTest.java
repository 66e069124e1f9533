package io.smoibridge.service.tools.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.smoibridge.service.admin.AdminServer;
import io.smoibridge.service.admin.Health;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tracing.TracingSetup;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

class HostCheckTest {
    private static final String LOOPBACK = "127.0.0.1";

    private final StringWriter out = new StringWriter();
    private final CheckReport report = new CheckReport(new Terminal(new PrintWriter(out), new PrintWriter(out)));

    @Test
    void anAdminPortThatAnotherProgramHoldsFails() {
        DisposableServer other = HttpServer.create()
                .host(LOOPBACK)
                .handle((request, response) -> response.sendString(Mono.just("Welcome")))
                .bindNow();
        try {
            assertThat(passes(other.port())).isFalse();
            assertThat(out.toString()).containsPattern("FAIL +admin.listen .*:" + other.port() + " is taken");
        } finally {
            other.disposeNow();
        }
    }

    @Test
    void anUpgradePassesBesideTheInstanceThatItReplaces() throws IOException {
        InetSocketAddress anyPort = InetSocketAddress.createUnresolved(LOOPBACK, 0);
        try (AdminServer live = AdminServer.start(
                anyPort, new Health(List::of, List::of), new PrometheusMeterRegistry(PrometheusConfig.DEFAULT))) {
            assertThat(passes(live.url().getPort())).isTrue();
            assertThat(out.toString()).containsPattern("warn +admin.listen +A running bridge");
        }
    }

    @Test
    void theFirstReleaseIsKnownAsABridgeToo() {
        DisposableServer released = HttpServer.create()
                .host(LOOPBACK)
                .handle((request, response) ->
                        response.status(404).sendString(Mono.just("/health/live\n/health/ready\n/metrics\n")))
                .bindNow();
        try {
            assertThat(passes(released.port())).isTrue();
        } finally {
            released.disposeNow();
        }
    }

    @Test
    void aWrongVariableForTracingDrawsAWarning() {
        HostCheck.tracing(new TracingSetup(Map.of("OTEL_TRACES_EXPORTER", "oltp")), report);

        assertThat(report.conclude("")).isTrue();
        assertThat(out.toString()).containsPattern("warn +tracing .*oltp");
    }

    private boolean passes(int port) {
        HostCheck.adminPort(InetSocketAddress.createUnresolved(LOOPBACK, port), report);
        return report.conclude("");
    }
}
