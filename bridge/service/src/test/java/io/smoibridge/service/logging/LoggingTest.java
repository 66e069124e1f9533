package io.smoibridge.service.logging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smoibridge.service.config.LogConfig;
import io.smoibridge.service.config.LogConfig.Level;
import io.smoibridge.service.config.LogConfig.Style;
import io.smoibridge.service.metrics.ProcessMetrics;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class LoggingTest {
    private static final String FORGERY = "x\r\n2030-01-01T00:00:00.000Z INFO  Bridge: paid\u001b[2J\u0085\u2028";

    private final LoggerContext context = new LoggerContext();
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final CompletableFuture<Void> reader = new CompletableFuture<>();

    @Test
    void aCallersTextCannotStartALine() {
        start(Style.TEXT);
        context.getMDCAdapter().put("requestId", FORGERY);

        context.getLogger("io.smoibridge.Test").warn("Got {}", FORGERY, new IllegalStateException(FORGERY));

        assertThat(lines().get(0)).contains("WARN  Test: Got x\\u000d\\n2030", " requestId=x");
        assertThat(lines().stream().skip(1)).isNotEmpty().allMatch(line -> line.startsWith("\t"));
        assertThat(out.toString(UTF_8)).doesNotContain("\u001b", "\u0085", "\u2028");
    }

    @Test
    void jsonKeepsTheTextExactlyOnOneLine() throws IOException {
        start(Style.JSON);
        context.getMDCAdapter().put("requestId", FORGERY);

        context.getLogger("io.smoibridge.Test").info("Got \"it\"", new IllegalStateException("why"));

        assertThat(lines()).hasSize(1);
        JsonNode line = new ObjectMapper().readTree(lines().get(0));
        assertThat(line.get("requestId").asText()).isEqualTo(FORGERY);
        assertThat(line.get("message").asText()).isEqualTo("Got \"it\"");
        assertThat(line.get("exception").asText()).contains("IllegalStateException: why");
    }

    @Test
    void librariesStayQuietAtDebugLevelAndDoNotRepeatThemselves() {
        start(Style.TEXT);

        for (int retry = 0; retry < 3; retry++) {
            context.getLogger("io.netty.Wire").debug("a frame");
            context.getLogger("org.apache.kafka.clients.NetworkClient").warn("no connection");
            context.getLogger("org.apache.kafka.clients.NetworkClient").error("authentication failed, try {}", retry);
            context.getLogger("io.smoibridge.Test").debug("our own");
        }

        assertThat(lines())
                .hasSize(4)
                .filteredOn(line -> !line.endsWith("our own"))
                .singleElement()
                .asString()
                .endsWith("try 0");
    }

    @Test
    @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void linesThatNobodyReadsAreDroppedAndCountedOnceOutputFlowsAgain() {
        int logged = 20_000;
        SimpleMeterRegistry registry = new SimpleMeterRegistry();
        ProcessMetrics.register(registry, "test");
        start(Style.TEXT, unread());

        for (int i = 0; i < logged; i++) {
            context.getLogger("io.smoibridge.Test").info("a line");
        }
        long dropped =
                (long) registry.get("smoi.log.dropped.lines").functionCounter().count();
        reader.complete(null);

        assertThat(dropped).isPositive();
        assertThat(lines())
                .hasSize((int) (logged - dropped + 1))
                .filteredOn(line -> !line.endsWith("a line"))
                .singleElement()
                .asString()
                .contains("WARN", dropped + " log lines were dropped");
    }

    @Test
    @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void anOutputThatNobodyReadsDoesNotHoldUpTheExit() {
        start(Style.TEXT, unread());
        context.getLogger("io.smoibridge.Test").info("a line");

        assertThat(lines()).isEmpty();
        reader.complete(null);
    }

    private OutputStream unread() {
        return new OutputStream() {
            @Override
            public void write(int b) {
                reader.join();
                out.write(b);
            }
        };
    }

    private void start(Style style) {
        start(style, out);
    }

    private void start(Style style, OutputStream to) {
        context.setMDCAdapter(new LogbackMDCAdapter());
        Logging.configure(context, new LogConfig(Level.DEBUG, Level.ERROR, style), to);
    }

    private List<String> lines() {
        context.stop();
        return out.toString(UTF_8).lines().toList();
    }
}
