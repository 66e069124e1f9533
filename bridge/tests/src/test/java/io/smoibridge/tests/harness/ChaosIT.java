package io.smoibridge.tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.tests.fixture.Loadtest;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChaosIT {
    @Test
    void thePromisesHoldThroughAKillWithWritesInFlight(@TempDir Path folder) throws IOException {
        String arguments = "chaos --instances 2 --faults 1 --only kill-busy --requests 2000 --rate 500";
        try (Loadtest chaos = new Loadtest(folder, arguments.split(" ", -1))) {
            int exitCode = chaos.child().awaitExit();

            assertThat(chaos.output())
                    .containsPattern("kill-busy bridge \\d .* \\d+ TAKEOVER")
                    .contains("PASSED after 1 fault,");
            assertThat(exitCode).isZero();
            assertThat(chaos.temporary()).isEmptyDirectory();
        }
    }
}
