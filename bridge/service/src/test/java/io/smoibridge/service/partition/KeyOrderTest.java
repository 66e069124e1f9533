package io.smoibridge.service.partition;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

class KeyOrderTest implements KeyOrder.Server<String> {

    private final KeyOrder<String> order = new KeyOrder<>(this);
    private final Map<String, Sinks.Empty<Void>> running = new LinkedHashMap<>();
    private final List<String> finished = new ArrayList<>();
    private boolean mayStart = true;

    @Test
    void equalKeysRunOneAfterAnotherAndOtherKeysDoNotWait() {
        add("a", "a1");
        add("a", "a2");
        add("b", "b1");
        assertThat(running).containsOnlyKeys("a1", "b1");

        finish("a1");
        assertThat(running).containsOnlyKeys("a2", "b1");
    }

    @Test
    void itemsWithoutAKeyWaitForNothing() {
        order.add(null, "first");
        order.add(null, "second");

        assertThat(running).containsOnlyKeys("first", "second");
    }

    @Test
    void aHundredThousandKeysAllRunAndLeaveNothingBehind() {
        IntStream.range(0, 100_000).forEach(i -> add("key" + i, "item" + i));
        List.copyOf(running.keySet()).forEach(this::finish);

        assertThat(finished).hasSize(100_000);
        assertThat(order.keys()).isZero();
    }

    @Test
    void aLongLaneOfWorkThatEndsAtOnceKeepsItsOrderAndTheStack() {
        add("a", "held");
        List<String> behind =
                IntStream.range(0, 50_000).mapToObj(i -> "instant" + i).toList();
        behind.forEach(item -> add("a", item));

        finish("held");

        assertThat(finished.subList(1, finished.size())).isEqualTo(behind);
    }

    @Test
    void nothingStartsUntilTheServerAllowsIt() {
        mayStart = false;
        add("a", "a1");
        assertThat(running).isEmpty();

        mayStart = true;
        order.resume();
        assertThat(running).containsOnlyKeys("a1");
    }

    @Test
    void workThatCompletesAfterACancelStartsNoSuccessor() {
        add("a", "a1");
        add("a", "a2");

        order.cancel();
        finish("a1");

        assertThat(running).isEmpty();
        assertThat(finished).isEmpty();
    }

    private void add(String key, String item) {
        order.add(key.getBytes(UTF_8), item);
    }

    private void finish(String item) {
        running.remove(item).tryEmitEmpty();
    }

    @Override
    public Mono<?> serve(String item) {
        return item.startsWith("instant")
                ? Mono.just(item)
                : running.computeIfAbsent(item, k -> Sinks.empty()).asMono();
    }

    @Override
    public boolean mayStart() {
        return mayStart;
    }

    @Override
    public void finished(String item) {
        finished.add(item);
    }

    @Override
    public void failed(Throwable error) {
        throw new AssertionError(error);
    }
}
