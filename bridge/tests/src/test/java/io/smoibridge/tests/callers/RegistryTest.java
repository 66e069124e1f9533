package io.smoibridge.tests.callers;

import static io.smoibridge.simulator.Simulator.msisdn;
import static io.smoibridge.tests.callers.Outcomes.assertRejected;
import static io.smoibridge.tests.callers.Outcomes.assertSucceeded;
import static io.smoibridge.tests.callers.Outcomes.deadLettersOf;
import static io.smoibridge.tests.callers.Outcomes.executed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.serde.ReplyDeserializer;
import io.smoibridge.schemas.serde.RequestSerializer;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Inbox;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class RegistryTest {
    @AutoClose
    private static final Rig rig = new Rig();

    private static Apicurio registry;
    private static RegistryFront front;
    private static LocalBridge bridge;
    private static ForeignAvro foreign;
    private static Inbox<Reply> replies;

    @BeforeAll
    static void start() {
        registry = rig.workspace().start(() -> new Apicurio(rig.workspace().resolve("registry.log")));
        front = rig.workspace().start(() -> new RegistryFront(registry));
        foreign = new ForeignAvro(registry, rig.names().requests() + "-value");
        rig.settings()
                .set("schema-registry.url", front.url())
                .set("events-format", "registry")
                .addRoute(Map.of("requests", pinned(), "replies", rig.names().replies(), "reply-format", "registry"));
        bridge = rig.startBridge();
        ReplyDeserializer deserializer = rig.workspace().start(ReplyDeserializer::new);
        deserializer.configure(Map.of("schema.registry.url", registry.url()), false);
        replies = rig.read(
                rig.names().replies(),
                value -> deserializer.deserialize(rig.names().replies(), value));
    }

    @Test
    void ourSerdesAndTheBridgeMeetThroughTheRegistry() throws IOException {
        byte[] value;
        try (RequestSerializer serializer = new RequestSerializer()) {
            serializer.configure(Map.of("smoi.format", "registry", "schema.registry.url", registry.url()), false);
            value = serializer.serialize(rig.names().requests(), Requests.topUp("serdes", msisdn(1), 5));
        }

        Seen<Reply> seen = ask(msisdn(1), value);

        assertThat(seen.value().getParams())
                .containsEntry("LASTBALANCE", String.valueOf(Simulator.openingBalance(1) + 5));
        assertThat(foreign.read(value, Wire.REQUEST.publishedSchema()).get("requestId"))
                .hasToString("serdes");
        assertThat(Format.detect(seen.record().value(), seen.record().headers()))
                .isEqualTo(Format.REGISTRY);
        assertThat(registry.schemaOf(rig.names().replies() + "-value")).isEqualTo(Wire.REPLY.publishedSchema());
    }

    @Test
    void anOlderCallerIsServedAndReadsTheReplyWithItsOlderSchema() throws IOException {
        Schema older = ForeignAvro.leastRequest("Older").endRecord();
        Schema olderReply = SchemaBuilder.record("Reply")
                .fields()
                .optionalString("requestId")
                .optionalInt("retn")
                .endRecord();

        Seen<Reply> seen = ask(
                msisdn(2),
                foreign.write(ForeignAvro.topUp(older, "older", msisdn(2)).build()));

        GenericRecord reply = foreign.read(seen.record().value(), olderReply);
        assertThat(reply.get("requestId")).hasToString("older");
        assertThat(reply.get("retn")).isEqualTo(0);
    }

    @Test
    void aNewerCallerIsServedUntilItUsesAFieldThatTheBridgeLacks() throws IOException {
        Schema newer =
                ForeignAvro.leastRequest("Newer").optionalString("currency").endRecord();
        byte[] unused = foreign.write(
                ForeignAvro.topUp(newer, "newer-unused", msisdn(3)).build());
        byte[] used = foreign.write(ForeignAvro.topUp(newer, "newer-used", msisdn(3))
                .set("currency", "USD")
                .build());

        assertSucceeded(ask(msisdn(3), unused).value());
        assertRejected(ask(msisdn(3), used).value(), "INVALID", "currency");
        assertThat(executed(rig, "newer-")).containsExactly("newer-unused");
    }

    @Test
    void aHugeArrayOfNothingInAnUnknownFieldIsRefused() throws IOException {
        Schema padded = ForeignAvro.leastRequest("Padded")
                .name("padding")
                .type()
                .array()
                .items()
                .nullType()
                .noDefault()
                .endRecord();
        byte[] empty = foreign.write(ForeignAvro.topUp(padded, "padded", msisdn(4))
                .set("padding", List.of())
                .build());

        Reply reply = ask(
                        msisdn(4),
                        Malformed.join(Arrays.copyOf(empty, empty.length - 1), BadRecordsTest.GIGA, new byte[1]))
                .value();

        assertRejected(reply, "MALFORMED", "cannot hold");
    }

    @Test
    void aSchemaThatTheRegistryLacksGivesOneDeadLetter() {
        byte[] value = Wire.REQUEST.registry(Requests.topUp("unknown-schema", msisdn(5), 5), 987_654);

        Reply reply = ask(msisdn(5), value).value();

        assertRejected(reply, "MALFORMED", "404");
        assertThat(deadLettersOf(rig, reply.getSource()))
                .singleElement()
                .extracting(Seen::value)
                .isEqualTo(value);
    }

    @Test
    void anOutageDelaysOneKeyInItsOrderAndFailsNothing() throws IOException {
        Schema unseen = ForeignAvro.leastRequest("Unseen").endRecord();
        byte[] first = foreign.write(
                ForeignAvro.topUp(unseen, "outage-first", msisdn(6)).build());
        List<Source> waiting;
        int refusalsBefore = front.refusals();
        front.failWith(503);
        try {
            waiting = List.of(
                    rig.caller().send(msisdn(6), first),
                    rig.caller().send(Requests.topUp("outage-second", msisdn(6), 5)));
            Source otherKey = rig.caller()
                    .send(new ProducerRecord<>(
                            rig.names().requests(),
                            waiting.get(0).getPartition(),
                            msisdn(7).getBytes(UTF_8),
                            Wire.REQUEST.json(Requests.topUp("outage-other", msisdn(7), 5))));

            assertSucceeded(replyTo(otherKey).value());
            Waits.until("the bridge to ask again and again", () -> front.refusals() >= refusalsBefore + 5);
            assertThat(executed(rig, "outage-")).containsExactly("outage-other");
            assertThat(bridge.bridge().whyNotReady().toString()).contains("503");
        } finally {
            front.heal();
        }

        for (Source source : waiting) {
            assertSucceeded(replyTo(source).value());
            assertThat(deadLettersOf(rig, source)).isEmpty();
        }
        assertThat(executed(rig, "outage-")).containsExactly("outage-other", "outage-first", "outage-second");
        bridge.awaitReady();
    }

    @Test
    void aProxys404MakesRequestsWaitAndReadinessHealsEvenIfTheSchemaThenProvesMissing() {
        byte[] value = Wire.REQUEST.registry(Requests.topUp("proxy", msisdn(10), 5), 987_655);
        // With the reply's schema at hand, the look-up of the request's is the only one that waits.
        ask(msisdn(10), Wire.REQUEST.registry(Requests.query("proxy-first", msisdn(10)), 987_656));
        Source source;
        front.failWith(404);
        try {
            source = rig.caller().send(msisdn(10), value);
            Waits.until(
                    "the outage to show",
                    () -> bridge.bridge().whyNotReady().toString().contains("404"));
            assertThat(deadLettersOf(rig, source)).isEmpty();
        } finally {
            front.heal();
        }

        assertRejected(replyTo(source).value(), "MALFORMED", "not in the registry");
        bridge.awaitReady();
    }

    @Test
    void aGuidIsRefusedByARegistryThatKnowsNoneAndDoesNotWaitForEver() {
        byte[] guid = new byte[17];
        guid[0] = 1;

        Source source =
                rig.caller().send(msisdn(11), new byte[] {2, 'a'}, new RecordHeader(Format.SCHEMA_ID_HEADER, guid));

        assertRejected(replyTo(source).value(), "MALFORMED", "/schemas/guids/");
    }

    @Test
    void jsonSchemaCallersAreAnsweredUnderTheRepliesOwnJsonSchemaInPrefixOrHeader() throws IOException {
        byte[] json = Wire.REQUEST.json(Requests.topUp("json-schema", msisdn(12), 5));
        byte[] prefix = {0, 0, 0, 0, 77};

        Seen<Reply> framed = ask(msisdn(12), Malformed.join(prefix, json));
        Seen<Reply> named =
                replyTo(rig.caller().send(msisdn(12), json, new RecordHeader(Format.SCHEMA_ID_HEADER, prefix)));

        assertSucceeded(framed.value());
        byte[] value = framed.record().value();
        assertThat(registry.definitionAt(
                        "/schemas/ids/" + ByteBuffer.wrap(value).getInt(1)))
                .contains("json-schema.org", "earlierParts");
        assertThat(value[5]).isEqualTo((byte) '{');
        assertThat(named.value().getReplayed()).isTrue();
        assertThat(named.record().value()[0]).isEqualTo((byte) '{');
        assertThat(named.header(Format.SCHEMA_ID_HEADER)).isEqualTo(Arrays.copyOf(value, 5));
    }

    @Test
    void aBridgeThatMayNotRegisterSendsNoCommandWhoseReplyItCouldNotWrite() throws IOException {
        try (Rig locked = new Rig()) {
            locked.settings().set("schema-registry.url", registry.url()).set("schema-registry.register", false);
            locked.startBridge();
            Schema schema = ForeignAvro.leastRequest("Locked").endRecord();

            Source source = locked.caller()
                    .send(
                            msisdn(1),
                            foreign.write(ForeignAvro.topUp(schema, "locked", msisdn(1))
                                    .build()));

            assertRejected(
                    locked.replyTo(source), "BAD_REPLY_TOPIC", locked.names().replies() + "-value");
            assertThat(executed(locked, "locked")).isEmpty();
        }
    }

    @Test
    void aRouteCanPinRegistryRepliesForJsonCallers() throws IOException {
        byte[] value = replyTo(rig.caller(pinned()).send(Requests.query("pinned", msisdn(8))))
                .record()
                .value();

        assertThat(foreign.read(value, Wire.REPLY.publishedSchema()).get("status"))
                .hasToString("SUCCEEDED");
    }

    @Test
    void notificationsAndDoubtsFollowEventsFormat() throws IOException {
        rig.smp().sendNotify("ALARM PPS LOWBAL: MSISDN=13900000001, LEFT=7");
        assertThat(firstOn(rig.names().notifications()).get("command")).hasToString("ALARM PPS LOWBAL");

        rig.smp().faults().holdAcks();
        rig.caller().send(Requests.topUp("doubted", msisdn(9), 5));
        Waits.until("the write to run", () -> rig.smp().faults().heldAcks() == 1);
        rig.smp().faults().closeLinks();
        rig.smp().faults().releaseAcks();

        assertThat(firstOn(rig.names().doubts()).get("requestId")).hasToString("doubted");
    }

    private static GenericRecord firstOn(String topic) throws IOException {
        return foreign.read(rig.read(topic, bytes -> bytes).await(any -> true), registry.schemaOf(topic + "-value"));
    }

    private static Seen<Reply> ask(String key, byte[] value) {
        return replyTo(rig.caller().send(key, value));
    }

    private static Seen<Reply> replyTo(Source source) {
        return replies.awaitRecord(each -> each.value().getSource().equals(source));
    }

    private static String pinned() {
        return rig.names().prefix() + ".pinned";
    }
}
