package io.smoibridge.service.tools.find;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.tools.scan.Stretch;
import io.smoibridge.service.tools.terminal.Terminal;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private long now;

    @Test
    void onlyALongSearchShowsProgressAndNotAmongTheResults() {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Progress progress = new Progress(new Terminal(new PrintWriter(out), new PrintWriter(err)), () -> now);
        progress.expect(List.of(new Stretch(new TopicPartition("r", 0), 0, 5_000)));

        progress.passed(1_000);
        now += Progress.EVERY.toNanos();
        progress.passed(1_000);
        progress.passed(1_000);

        assertThat(err.toString().lines()).containsExactly("Searched 2,000 of 5,000 records.");
        assertThat(out.toString()).isEmpty();
    }
}
