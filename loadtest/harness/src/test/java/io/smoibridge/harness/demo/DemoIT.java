package io.smoibridge.harness.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.fixture.Loadtest;
import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.Waits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
    @Test
    void itPlaysTheTourAndLeavesNothingBehindWhenItIsStopped(@TempDir Path folder) throws IOException {
        try (Loadtest demo = new Loadtest(folder, "demo", "--stay")) {
            Child child = demo.child();
            Waits.until("the tour", () -> !child.isAlive() || demo.output().contains("Metrics are at"));
            assertThat(demo.output())
                    .contains(
                            "SUCCEEDED (replayed)",
                            "REJECTED INVALID",
                            "All 2,000 balances are right",
                            "APPLIED by the SMP log",
                            "kcat -P")
                    .doesNotContainPattern("\\b(WARN|ERROR)\\b");
            List<ProcessHandle> started =
                    ProcessHandle.of(child.pid()).orElseThrow().descendants().toList();

            child.signal("TERM");
            child.awaitExit();

            assertThat(started).isNotEmpty().noneMatch(ProcessHandle::isAlive);
            assertThat(demo.temporary()).isEmptyDirectory();
        }
    }
}
