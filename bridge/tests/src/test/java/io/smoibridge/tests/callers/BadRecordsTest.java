package io.smoibridge.tests.callers;

import static io.smoibridge.simulator.Simulator.msisdn;
import static io.smoibridge.tests.callers.Outcomes.assertRejected;
import static io.smoibridge.tests.callers.Outcomes.assertSucceeded;
import static io.smoibridge.tests.callers.Outcomes.deadLettersOf;
import static io.smoibridge.tests.callers.Outcomes.executed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.tests.fixture.Inbox;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.NullAndEmptySource;

class BadRecordsTest {
    /** 2^30, as Avro writes a length or a count. */
    static final byte[] GIGA = HexFormat.of().parseHex("8080808008");

    @AutoClose
    private static final Rig rig = new Rig();

    @BeforeAll
    static void startBridge() {
        rig.settings().addRoute(Map.of("requests", topic("flood"), "replies", topic("flood-replies")));
        rig.startBridge();
    }

    static Stream<Arguments> undecodable() {
        byte[] avro = Wire.REQUEST.avro(Requests.query("a", msisdn(1)));
        byte[] framing = Arrays.copyOf(avro, 10);
        return Stream.of(
                arguments("a null value", null, "MALFORMED", "no value"),
                arguments("an empty value", new byte[0], "MALFORMED", "empty"),
                arguments("a string of 1 GiB", Malformed.join(framing, GIGA), "MALFORMED", "cannot hold"),
                arguments(
                        "a map of 2^30 entries",
                        Malformed.join(framing, new byte[] {2, 'a', 2, 'b'}, GIGA),
                        "MALFORMED",
                        "cannot hold"),
                arguments("trailing bytes", Malformed.join(avro, new byte[3]), "MALFORMED", "3 trailing bytes"),
                arguments(
                        "registry framing with no registry",
                        new byte[] {0, 0, 0, 0, 1, 2},
                        "MALFORMED",
                        "schema-registry.url"),
                arguments("a record past the limit", "{".repeat(300_000).getBytes(UTF_8), "TOO_LARGE", "262144"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("undecodable")
    void whatCannotBeDecodedIsRefusedAndKeptByteForByte(String what, byte[] value, String code, String cause) {
        Header own = new RecordHeader("own", null);
        Source source = rig.caller().send(what, value, own);

        Reply reply = rig.replyTo(source);
        assertRejected(reply, code, cause);
        assertThat(deadLettersOf(rig, source)).singleElement().satisfies(letter -> {
            assertThat(letter.key()).isEqualTo(what);
            assertThat(letter.value()).isEqualTo(value);
            assertThat(letter.record().headers()).contains(own);
            assertThat(Outcomes.text(letter, "smoi-error-code")).isEqualTo(code);
            assertThat(Outcomes.text(letter, "smoi-error-message"))
                    .isEqualTo(reply.getError().getMessage());
        });
    }

    @ParameterizedTest
    @NullAndEmptySource
    void withoutAKeyAReadIsServedAndAWriteIsNot(String key) {
        Source read = rig.caller().send(key, Wire.REQUEST.json(Requests.query("keyless", msisdn(2))));
        Source write = rig.caller().send(key, Wire.REQUEST.json(Requests.topUp("keyless", msisdn(2), 5)));

        assertSucceeded(rig.replyTo(read));
        assertRejected(rig.replyTo(write), "MISSING_KEY", "record key");
        assertThat(executed(rig, "keyless")).isEmpty();
        assertThat(deadLettersOf(rig, write)).isEmpty();
    }

    @Test
    void headersWithNullValuesDoNoHarm() {
        Header[] headers = Stream.of(
                        CallerHeaders.CORRELATION_ID,
                        "kafka_replyTopic",
                        "kafka_replyPartition",
                        "REPLY_CORRELATION_ID",
                        "REPLY_TOPIC",
                        "REPLY_PARTITION",
                        "traceparent",
                        Format.SCHEMA_ID_HEADER)
                .map(name -> new RecordHeader(name, null))
                .toArray(Header[]::new);

        assertSucceeded(rig.ask(Requests.topUp("null-headers", msisdn(3), 5), headers));
    }

    @Test
    void tenThousandMalformedRecordsGetOneRejectionEachAndTheGoodOnesAmongThemAreServed() {
        Caller caller = rig.caller(topic("flood"));
        Malformed malformed = new Malformed(5);
        Header good = CallerHeaders.text(CallerHeaders.CORRELATION_ID, "good");
        for (int i = 0; i < 11_000; i++) {
            String key = msisdn(100 + i % 200);
            Request request = Requests.topUp("flood-" + i, key, 5);
            boolean isGood = i % 11 == 0;
            caller.post(new ProducerRecord<>(
                    topic("flood"),
                    null,
                    key.getBytes(UTF_8),
                    isGood ? Wire.REQUEST.json(request) : malformed.from(request),
                    isGood ? List.of(good) : List.of()));
        }
        caller.flush();

        Inbox<Reply> replies = rig.replies(topic("flood-replies"));
        assertThat(replies.await(11_000))
                .hasSize(11_000)
                .extracting(Reply::getSource)
                .doesNotHaveDuplicates();
        Set<Source> undecodable = new HashSet<>();
        for (Seen<Reply> seen : replies.records()) {
            Reply reply = seen.value();
            boolean isGood = seen.header(CallerHeaders.CORRELATION_ID) != null;
            assertThat(reply.getStatus()).as("%s", reply).isEqualTo(isGood ? Status.SUCCEEDED : Status.REJECTED);
            if (!isGood
                    && Set.of("MALFORMED", "TOO_LARGE")
                            .contains(reply.getError().getCode())) {
                undecodable.add(reply.getSource());
            }
        }
        assertThat(executed(rig, "flood-")).hasSize(1_000).doesNotHaveDuplicates();
        List<Source> kept = Outcomes.deadLetters(rig).stream()
                .map(Outcomes::origin)
                .filter(source -> source.getTopic().equals(topic("flood")))
                .toList();
        assertThat(kept).hasSameSizeAs(undecodable);
        assertThat(new HashSet<>(kept)).isEqualTo(undecodable);
    }

    private static String topic(String name) {
        return rig.names().prefix() + "." + name;
    }
}
