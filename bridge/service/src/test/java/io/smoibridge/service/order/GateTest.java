package io.smoibridge.service.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import reactor.test.scheduler.VirtualTimeScheduler;

class GateTest {

    private final VirtualTimeScheduler time = VirtualTimeScheduler.create();
    private final List<String> admitted = new ArrayList<>();
    private int capacity;
    private Gate.Line line;
    private Gate.Waiter latest;

    @Test
    void admitsNobodyWhileTheSmpIsAwayAndThenNoMoreThanItHolds() {
        Gate gate = gate(0);
        enter(gate, "route", 5);
        assertThat(admitted).isEmpty();

        capacity = 2;
        gate.admit();
        assertThat(admitted).containsExactly("route0", "route1");

        line.leave(true);
        assertThat(admitted).containsExactly("route0", "route1", "route2");
    }

    @Test
    void aQuietRouteDoesNotWaitBehindABusyOne() {
        Gate gate = gate(0);
        enter(gate, "busy", 1_000);
        enter(gate, "quiet", 2);

        capacity = 4;
        gate.admit();

        assertThat(admitted).containsExactlyInAnyOrder("busy0", "busy1", "quiet0", "quiet1");
    }

    @Test
    void oneWhoGaveUpTakesNoSlot() {
        Gate gate = gate(0);
        enter(gate, "gone", 1);
        line.withdraw(latest);
        enter(gate, "route", 1);

        capacity = 1;
        gate.admit();

        assertThat(admitted).containsExactly("route0");
    }

    @Test
    void keepsToTheRateEvenAfterALongRest() {
        capacity = 10_000;
        Gate gate = gate(100);
        time.advanceTimeBy(Duration.ofHours(1));

        enter(gate, "route", 1_000);
        time.advanceTimeBy(Duration.ofSeconds(2));

        assertThat(admitted).hasSizeBetween(200, 203);
    }

    @Test
    void admitsAheadOnlyAsManyAsTheSmpAnsweredDuringTheLastCommit() {
        capacity = 10;
        Gate gate = gate(0);
        enter(gate, "route", 100);

        line.leave(true);
        line.leave(true);
        line.leave(false);
        gate.commitBegan();
        assertThat(admitted).hasSize(10 + 3 + 2);

        gate.commitBegan();
        line.leave(false);
        line.leave(false);
        assertThat(admitted).hasSize(15);
    }

    @Test
    void aLineIsLongOnlyWhileSlotsComeBriskly() {
        Gate gate = gate(0);
        enter(gate, "route", 1_000);
        assertThat(line.isLong()).isFalse();

        capacity = 500;
        gate.admit();
        gate.tick();
        assertThat(line.isLong()).isTrue();

        gate.tick();
        assertThat(line.isLong()).isFalse();
    }

    private Gate gate(int maxRate) {
        return new Gate(
                () -> capacity,
                maxRate,
                (delay, task) -> time.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS),
                () -> time.now(TimeUnit.NANOSECONDS));
    }

    private void enter(Gate gate, String route, int count) {
        line = gate.line(route, () -> {});
        for (int i = 0; i < count; i++) {
            latest = new Named(line, route + i, admitted);
            line.enter(latest);
        }
    }

    private record Named(Gate.Line line, String name, List<String> log) implements Gate.Waiter {
        @Override
        public void admitted() {
            log.add(name);
        }
    }
}
