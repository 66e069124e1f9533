package io.smoibridge.tests.callers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.JournalEntry;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** What became of a request, as its caller and the SMP saw it. */
final class Outcomes {
    private Outcomes() {}

    static void assertRejected(Reply reply, String code, String cause) {
        assertThat(reply.getStatus()).as("%s", reply).isEqualTo(Status.REJECTED);
        assertThat(reply.getError().getCode()).as("%s", reply).isEqualTo(code);
        assertThat(reply.getError().getMessage()).contains(cause);
    }

    static void assertSucceeded(Reply reply) {
        assertThat(reply.getStatus()).as("%s", reply).isEqualTo(Status.SUCCEEDED);
    }

    /** The ids of the top-ups that reached the SMP, in order, of those that start with {@code prefix}. */
    static List<String> executed(Rig rig, String prefix) {
        return rig.smp().journal().stream()
                .map(JournalEntry::comment)
                .filter(id -> id != null && id.startsWith(prefix))
                .toList();
    }

    static Seen<Reply> replyOn(Rig rig, String topic, Source source) {
        return rig.replies(topic).awaitRecord(each -> each.value().getSource().equals(source));
    }

    /** A commit reaches its partitions one by one, so a reply can show before the dead letter of the same transaction. */
    static List<Seen<byte[]>> deadLetters(Rig rig) {
        Waits.until("the dead letters' transactions to end", () -> deadLetterEnds(rig, IsolationLevel.READ_COMMITTED)
                .equals(deadLetterEnds(rig, IsolationLevel.READ_UNCOMMITTED)));
        return rig.deadLetters().records();
    }

    private static Map<TopicPartition, Long> deadLetterEnds(Rig rig, IsolationLevel level) {
        String topic = rig.names().deadLetters();
        Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
        Waits.result("the topic", rig.admin().describeTopics(List.of(topic)).allTopicNames())
                .get(topic)
                .partitions()
                .forEach(each -> partitions.put(new TopicPartition(topic, each.partition()), OffsetSpec.latest()));
        Map<TopicPartition, Long> ends = new HashMap<>();
        Waits.result(
                        "its ends",
                        rig.admin()
                                .listOffsets(partitions, new ListOffsetsOptions(level))
                                .all())
                .forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    static List<Seen<byte[]>> deadLettersOf(Rig rig, Source source) {
        return deadLetters(rig).stream()
                .filter(letter -> origin(letter).equals(source))
                .toList();
    }

    static Source origin(Seen<byte[]> letter) {
        return new Source(
                text(letter, "smoi-source-topic"),
                Integer.valueOf(text(letter, "smoi-source-partition")),
                Long.valueOf(text(letter, "smoi-source-offset")));
    }

    static String text(Seen<?> seen, String header) {
        return new String(seen.header(header), UTF_8);
    }
}
