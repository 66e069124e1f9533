package io.smoibridge.service.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DashboardTest {
    private static final Path HOME = Path.of(System.getProperty("smoi.home"));
    private static final Pattern METRIC = Pattern.compile("\\b(smoi_[a-z_]+?)(_bucket|_count)?\\b");

    /** The harness's {@code RunTest} holds the manual to what a running bridge exports. */
    @Test
    void everyMetricOfTheManualIsOnAPanel() throws IOException {
        List<String> documented = metricsIn(Files.readString(HOME.resolve("docs/metrics.md")));

        assertThat(documented)
                .isNotEmpty()
                .isSubsetOf(metricsIn(panels().findValuesAsText("expr").toString()));
    }

    @Test
    void noPanelHidesAnother() throws IOException {
        List<String> cells = new ArrayList<>();
        for (JsonNode place : panels().findValues("gridPos")) {
            int width = place.get("w").asInt();
            for (int i = 0; i < width * place.get("h").asInt(); i++) {
                cells.add((place.get("x").asInt() + i % width) + ","
                        + (place.get("y").asInt() + i / width));
            }
        }

        assertThat(cells).doesNotHaveDuplicates();
        assertThat(panels().findValuesAsText("id")).doesNotHaveDuplicates();
    }

    private static JsonNode panels() throws IOException {
        return new ObjectMapper()
                .readTree(HOME.resolve("deploy/grafana/smoi-bridge.json").toFile())
                .get("panels");
    }

    private static List<String> metricsIn(String text) {
        return METRIC.matcher(text).results().map(match -> match.group(1)).toList();
    }
}
