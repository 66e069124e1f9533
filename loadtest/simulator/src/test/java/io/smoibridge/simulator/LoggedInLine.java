package io.smoibridge.simulator;

import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a small simulator of its own, and a line that is logged in to it. */
abstract class LoggedInLine {
    @AutoClose
    final Simulator smp =
            Simulator.start(SimulatorSettings.builder().subscribers(10).build());

    final Faults faults = smp.faults();

    @AutoClose
    Line line;

    @BeforeEach
    void logIn() throws IOException {
        line = new Line(smp);
        line.logIn(Line.SESSION, "demo", "demo");
    }
}
