package io.smoibridge.tests.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.tests.fixture.Loadtest;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
            Matcher page = Pattern.compile("The status page is at (\\S+)").matcher(demo.output());
            assertThat(page.find()).isTrue();
            try (InputStream html = URI.create(page.group(1)).toURL().openStream()) {
                assertThat(html).asString(UTF_8).contains("<title>SMOI Bridge</title>");
            }
            List<ProcessHandle> started =
                    ProcessHandle.of(child.pid()).orElseThrow().descendants().toList();

            child.signal("TERM");
            child.awaitExit();

            assertThat(started).isNotEmpty().noneMatch(ProcessHandle::isAlive);
            assertThat(demo.temporary()).isEmptyDirectory();
        }
    }
}
