package io.smoibridge.tests.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/**
 * {@code -Dsimulation.seeds=100000} runs more seeds. {@code -Dsimulation.seed=N} replays one, and prints what happened. {@code -Dsimulation.mode=UNLIMITED} gives every seed that mode.
 */
class SimulationTest {

    private static final Long ONLY = Long.getLong("simulation.seed");
    private static final Simulation.Mode MODE = Optional.ofNullable(System.getProperty("simulation.mode"))
            .map(Simulation.Mode::valueOf)
            .orElse(null);
    private static final long SEEDS = Long.getLong("simulation.seeds", 1_000);

    private final ch.qos.logback.classic.Logger bridgeLog =
            (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("io.smoibridge.service");
    private ch.qos.logback.classic.Level usualLevel;

    @BeforeEach
    void silenceTheBridge() {
        usualLevel = bridgeLog.getLevel();
        bridgeLog.setLevel(ch.qos.logback.classic.Level.OFF);
    }

    @AfterEach
    void restoreTheLog() {
        bridgeLog.setLevel(usualLevel);
    }

    @Test
    void thePromisesHoldThroughEveryInterleaving() {
        if (ONLY != null) {
            Simulation.Result result = Simulation.run(ONLY, MODE);
            result.history().forEach(System.out::println);
            assertThat(result.breaches()).isEmpty();
            return;
        }
        List<String> failures = new ArrayList<>();
        Set<String> seen = new TreeSet<>();
        for (long seed = 1; seed <= SEEDS; seed++) {
            Simulation.Result result = Simulation.run(seed, MODE);
            if (!result.breaches().isEmpty()) {
                failures.add("seed " + seed + ": " + result.breaches().get(0));
            }
            seen.addAll(result.seen());
        }

        assertThat(failures.stream().limit(10))
                .as("%d of %d seeds failed; replay one with -Dsimulation.seed", failures.size(), SEEDS)
                .isEmpty();
        assertThat(seen)
                .as("what the faults led to")
                .contains(
                        "TAKEOVER",
                        "TIMEOUT",
                        "LINK_LOST",
                        "SMP_ERROR",
                        "UNRECORDED",
                        "TOO_OLD",
                        "APPLIED",
                        "a replay",
                        "a growth forgotten");
    }

    @Test
    void aSeedReplaysExactly() {
        for (long seed = 1; seed <= 20; seed++) {
            assertThat(Simulation.run(seed, MODE)).isEqualTo(Simulation.run(seed, MODE));
        }
    }
}
