package io.smoibridge.harness.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.host.HarnessException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FiguresTest {
    private static final long MILLI = 1_000_000;
    private static final PrintWriter NOWHERE = new PrintWriter(Writer.nullWriter());

    @Test
    void theMedianIsTheMiddleRoundOrTheMeanOfTheTwoThere() {
        List<Double> three = List.of(30.0, 5.0, 10.0);
        assertThat(Spread.of(three)).isEqualTo(new Spread(10, 5, 30, three));
        assertThat(Spread.of(List.of(40.0, 10.0, 1.0, 20.0)).median()).isEqualTo(15);
    }

    @Test
    void aSlowWarmUpDoesNotCount() {
        Window window = Window.within(1_000_000, Duration.ofSeconds(2), Duration.ofSeconds(1));
        long replies = 0;
        for (long millis = 5_000; !window.hasClosed(); millis += 10) {
            replies += millis <= 7_000 ? 1 : 100;
            window.arrived(millis * MILLI, replies);
        }
        assertThat(window.warmUpReplies()).isEqualTo(201);
        assertThat(window.perSecond()).isEqualTo(10_000);
    }

    @Test
    void rareCommitsGiveTheTrueRate() {
        Window window = Window.within(1_000_000, Duration.ofSeconds(1), Duration.ofSeconds(1));
        for (int commit = 1; !window.hasClosed(); commit++) {
            window.arrived(commit * 700L * MILLI, commit * 7_000L);
        }
        assertThat(window.perSecond()).isCloseTo(10_000, within(1e-6));
    }

    @Test
    void theWindowClosesBeforeTheBacklogRunsOut() {
        Window window = Window.within(1_000, Duration.ofHours(1), Duration.ofHours(1));
        for (int replies = 10; replies <= 1_000; replies += 10) {
            window.arrived(replies * MILLI, replies);
        }
        assertThat(window.warmUpReplies()).isEqualTo(500);
        assertThat(window.replies()).isEqualTo(400);
    }

    @Test
    void theFileHasAPlainMedianForEachContenderAndTheLatency(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("bench.json");
        Results results = new Results(file, NOWHERE);
        Throughput.report(
                Map.of(
                        Contender.BRIDGE, runs(7_000, 6_000.4, 1_000),
                        Contender.PEER_REACTOR, runs(3_000),
                        Contender.PEER_TRANSACTIONAL, runs(1_500),
                        Contender.KAFKA_LOOP, runs(18_000)),
                results);
        results.put("latencyMs", new Latency.Millis(7.12345, 9, 20.5, 31));

        JsonNode json = new ObjectMapper().readTree(file.toFile());
        assertThat(json.get("throughput").toString())
                .isEqualTo("{\"bridge\":6000,\"peerReactor\":3000,\"peerTransactional\":1500,\"kafkaLoop\":18000}");
        assertThat(json.get("bridgeOver").toString())
                .isEqualTo("{\"peerReactor\":2.0,\"peerTransactional\":4.0,\"kafkaLoop\":0.333}");
        assertThat(json.at("/throughputSpread/bridge/min").asInt()).isEqualTo(1_000);
        assertThat(json.at("/latencyMs/p50").asDouble()).isEqualTo(7.123);
        assertThat(json.at("/latencyMs/p99").asDouble()).isEqualTo(20.5);
    }

    @Test
    void aFileThatCannotBeWrittenIsNamed(@TempDir Path folder) {
        Results results = new Results(folder.resolve("missing/bench.json"), NOWHERE);
        assertThatThrownBy(() -> results.put("scale", 1))
                .isInstanceOf(HarnessException.class)
                .hasMessageContaining("missing/bench.json");
    }

    private static List<Run> runs(double... rates) {
        return Arrays.stream(rates)
                .mapToObj(rate -> new Run(rate, 1, 1, 1, 1, 1))
                .toList();
    }
}
