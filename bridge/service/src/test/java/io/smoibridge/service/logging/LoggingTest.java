package io.smoibridge.service.logging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.service.config.LogConfig;
import io.smoibridge.service.config.LogConfig.Level;
import io.smoibridge.service.config.LogConfig.Style;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class LoggingTest {
    private static final String FORGERY = "x\r\n2030-01-01T00:00:00.000Z INFO  Bridge: paid\u001b[2J\u0085\u2028";

    private final LoggerContext context = new LoggerContext();
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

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

    private void start(Style style) {
        context.setMDCAdapter(new LogbackMDCAdapter());
        Logging.configure(context, new LogConfig(Level.DEBUG, Level.ERROR, style), out);
    }

    private List<String> lines() {
        return out.toString(UTF_8).lines().toList();
    }
}
