package io.smoibridge.tests.callers;

import static io.smoibridge.simulator.Simulator.msisdn;
import static io.smoibridge.tests.callers.Outcomes.assertRejected;
import static io.smoibridge.tests.callers.Outcomes.assertSucceeded;
import static io.smoibridge.tests.callers.Outcomes.deadLettersOf;
import static io.smoibridge.tests.callers.Outcomes.executed;
import static io.smoibridge.tests.callers.Outcomes.replyOn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** One record too large for its topic would fail every transaction from then on. */
class SmallTopicsTest {
    private static final Map<String, String> SMALL = Map.of("max.message.bytes", "1024");

    @AutoClose
    private static final Rig rig = new Rig();

    @BeforeAll
    static void startBridge() {
        rig.createTopic(rig.names().replies(), 1, SMALL);
        rig.createTopic(rig.names().deadLetters(), 1, SMALL);
        rig.startBridge();
    }

    @Test
    void aCorrelationIdThatLeavesNoRoomIsRefusedUnsent() {
        Reply reply = rig.ask(
                Requests.topUp("long-header", msisdn(1), 5),
                new RecordHeader(CallerHeaders.CORRELATION_ID, new byte[2048]));

        assertRejected(reply, "TOO_LARGE", "1024 bytes");
        assertThat(reply.getRequestId()).isEqualTo("long-header");
        assertThat(executed(rig, "long-header")).isEmpty();
    }

    @Test
    void aKeyThatLeavesNoRoomIsRefusedUnsent() {
        Source source =
                rig.caller().send("k".repeat(2048), Wire.REQUEST.json(Requests.topUp("long-key", msisdn(2), 5)));

        assertRejected(rig.replyTo(source), "TOO_LARGE", "1024 bytes");
        assertThat(executed(rig, "long-key")).isEmpty();
    }

    @Test
    void aReplyIsCutAroundItsCorrelationIdAndKeepsItsStatus() {
        Header correlation = CallerHeaders.text(CallerHeaders.CORRELATION_ID, "c".repeat(300));
        Source source = rig.caller().send(Requests.query("q".repeat(200), msisdn(3)), correlation);

        Seen<Reply> seen = replyOn(rig, rig.names().replies(), source);
        assertSucceeded(seen.value());
        assertThat(seen.value().getTruncated()).isTrue();
        assertThat(seen.record().headers()).containsExactly(correlation);
    }

    @Test
    void aDeadLetterIsCutToFitWhicheverPartIsTooLong() {
        byte[] junk = "junk ".repeat(1000).getBytes(UTF_8);
        List<Source> sources = List.of(
                rig.caller().send("key", junk),
                rig.caller().send("k".repeat(5000), "junk".getBytes(UTF_8)),
                rig.caller().send("key", "junk".getBytes(UTF_8), new RecordHeader("baggage", junk)));

        for (Source source : sources) {
            assertRejected(rig.replyTo(source), "MALFORMED", "JSON");
            assertThat(deadLettersOf(rig, source)).singleElement().satisfies(letter -> {
                assertThat(Outcomes.text(letter, "smoi-truncated")).isEqualTo("true");
                assertThat(junk).startsWith(letter.value());
            });
        }
    }

    /** The limit applies to a producer's batch, which holds all of a transaction's records for a partition. */
    @Test
    void manyRepliesThatEachFitAllArrive() {
        for (int i = 0; i < 300; i++) {
            rig.caller().post(Requests.topUp("burst-" + i, msisdn(100 + i), 5));
        }
        rig.caller().flush();

        for (int i = 0; i < 300; i++) {
            String id = "burst-" + i;
            assertSucceeded(rig.replies().await(reply -> id.equals(reply.getRequestId())));
        }
        assertThat(executed(rig, "burst-")).hasSize(300);
    }
}
