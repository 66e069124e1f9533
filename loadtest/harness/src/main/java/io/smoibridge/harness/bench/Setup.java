package io.smoibridge.harness.bench;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a benchmark is asked to do.
 *
 * @param scale multiplies every backlog and duration; 1 is the stated work
 * @param jvmOptions for every contender, after the common ones
 * @param settings of the bridge and of the Kafka loop, by dotted name
 */
public record Setup(
        Set<Scenario> scenarios,
        List<Contender> contenders,
        int rounds,
        double scale,
        Duration warmUp,
        Duration measure,
        List<String> jvmOptions,
        Map<String, String> settings) {

    static final String HEAP = "-Xmx512m";
    static final String SMALL_HEAP = "-Xmx256m";

    private static final String HUGE_PAGES = "-XX:+UseTransparentHugePages";

    int scaled(int count) {
        return (int) Math.max(1, Math.round(count * scale));
    }

    Duration scaled(Duration time) {
        return Duration.ofNanos(Math.round(time.toNanos() * scale));
    }

    /** The options of the bridge's launcher, so that the others run as it does. */
    List<String> jvm(String heap) {
        List<String> options = new ArrayList<>(List.of(heap, "-XX:+ExitOnOutOfMemoryError"));
        options.addAll(List.of("-XX:InlineSmallCode=1000", "-XX:FreqInlineSize=120"));
        if (jvmOptions.stream().noneMatch(option -> option.matches("-XX:\\+Use(Serial|Parallel|G1|Z|Shenandoah)GC"))) {
            options.addAll(List.of("-XX:+UseParallelGC", "-XX:NewRatio=1"));
        }
        // The harness's own launcher has found out whether the system gives them.
        if (ManagementFactory.getRuntimeMXBean().getInputArguments().contains(HUGE_PAGES)) {
            options.add(HUGE_PAGES);
        }
        options.addAll(jvmOptions);
        return options;
    }

    /** Each round starts with the next contender, so that none always meets the coldest broker. */
    List<Contender> order(int round) {
        List<Contender> order = new ArrayList<>(contenders);
        Collections.rotate(order, -round);
        return order;
    }
}
