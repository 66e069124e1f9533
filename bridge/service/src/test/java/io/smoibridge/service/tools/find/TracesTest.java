package io.smoibridge.service.tools.find;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.tools.terminal.ToolException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class TracesTest {
    private final Traces traces = new Traces();

    @Test
    void twoIdsAtOneOffsetOfATopicMadeAnewStayApart() {
        add("old", 7);
        add("new", 7);

        assertThat(traces.all()).extracting(trace -> trace.id).containsExactlyInAnyOrder("old", "new");
    }

    @Test
    void aReplyThatIsReadTwiceCountsOnce() {
        add("a", 7);
        add("a", 7);

        assertThat(traces.all().get(0).answers).hasSize(1);
    }

    @Test
    void tooManyMatchesAskForAShorterTime() {
        IntStream.range(0, Traces.MAX_REQUESTS).forEach(offset -> add("a", offset));

        assertThatThrownBy(() -> add("a", -1)).isInstanceOf(ToolException.class).hasMessageContaining("--since");
    }

    private void add(String id, long offset) {
        traces.addReply(Samples.reply(id, offset).build(), new ConsumerRecord<>("replies", 0, offset, null, null));
    }
}
