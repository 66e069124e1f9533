package io.smoibridge.codec.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Keeps the targets working between Jazzer runs, on their seeds and on seeded damage to them. */
class FuzzTargetsTest {
    @Test
    void damagedFramesBreakNoInvariant() throws IOException {
        run("frame", FrameFuzzer::fuzzerTestOneInput);
    }

    @Test
    void damagedMmlBreaksNoInvariant() throws IOException {
        run("mml", MmlFuzzer::fuzzerTestOneInput);
    }

    private static void run(String name, Consumer<byte[]> target) throws IOException {
        List<String> seeds;
        try (InputStream in = FuzzTargetsTest.class.getResourceAsStream("/fuzz/" + name + ".txt")) {
            seeds = new String(in.readAllBytes(), UTF_8).lines().toList();
        }
        assertThat(seeds).isNotEmpty();
        Random random = new Random(6);
        for (String seed : seeds) {
            for (int round = 0; round < 100; round++) {
                byte[] input = seed.getBytes(UTF_8);
                for (int damage = 0; damage < round % 4; damage++) {
                    input[random.nextInt(input.length)] = input[random.nextInt(input.length)];
                }
                assertThatCode(() -> target.accept(input))
                        .as(() -> new String(input, UTF_8))
                        .doesNotThrowAnyException();
            }
        }
    }
}
