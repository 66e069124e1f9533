package io.smoibridge.harness.callers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.fixture.Rig;
import io.smoibridge.harness.fixture.Seen;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.JournalEntry;
import java.util.List;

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

    /** A dead letter commits with its reply, so there is nothing to wait for once that has come. */
    static List<Seen<byte[]>> deadLettersOf(Rig rig, Source source) {
        return rig.deadLetters().records().stream()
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
