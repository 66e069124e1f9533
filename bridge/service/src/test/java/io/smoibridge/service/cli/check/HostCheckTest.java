package io.smoibridge.service.cli.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.cli.terminal.Terminal;
import io.smoibridge.service.ops.admin.AdminServer;
import io.smoibridge.service.ops.admin.Health;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetSocketAddress;
import java.util.List;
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
        try (AdminServer live = AdminServer.start(anyPort, new Health(List::of, List::of), () -> "")) {
            assertThat(passes(live.url().getPort())).isTrue();
            assertThat(out.toString()).containsPattern("warn +admin.listen +A running bridge");
        }
    }

    private boolean passes(int port) {
        HostCheck.adminPort(InetSocketAddress.createUnresolved(LOOPBACK, port), report);
        return report.conclude();
    }
}
