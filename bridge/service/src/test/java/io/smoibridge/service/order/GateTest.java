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

    @Test
    void admitsNobodyWhileTheSmpIsAwayAndThenNoMoreThanItHolds() {
        Gate gate = gate(0);
        enter(gate, "route", 5);
        assertThat(admitted).isEmpty();

        capacity = 2;
        gate.admit();
        assertThat(admitted).containsExactly("route0", "route1");

        gate.leave();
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
        gate.enter("route", "gone").subscribe(admitted::add).dispose();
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

    private Gate gate(int maxRate) {
        return new Gate(() -> capacity, maxRate, time, () -> time.now(TimeUnit.NANOSECONDS));
    }

    private void enter(Gate gate, String route, int count) {
        for (int i = 0; i < count; i++) {
            gate.enter(route, route + i).subscribe(admitted::add);
        }
    }
}
