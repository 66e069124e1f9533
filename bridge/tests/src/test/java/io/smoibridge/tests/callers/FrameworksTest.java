package io.smoibridge.tests.callers;

import static io.smoibridge.simulator.Simulator.msisdn;
import static io.smoibridge.tests.callers.Outcomes.assertRejected;
import static io.smoibridge.tests.callers.Outcomes.assertSucceeded;
import static io.smoibridge.tests.callers.Outcomes.executed;
import static io.smoibridge.tests.callers.Outcomes.replyOn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.serde.ReplyDeserializer;
import io.smoibridge.schemas.serde.RequestSerializer;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.KafkaMessageListenerContainer;
import org.springframework.kafka.requestreply.ReplyingKafkaTemplate;
import org.springframework.kafka.support.TopicPartitionOffset;

class FrameworksTest {
    @AutoClose
    private static final Rig rig = new Rig();

    @BeforeAll
    static void startBridge() {
        rig.settings()
                .addRoute(Map.of(
                        "requests", topic("pinned"), "replies", topic("pinned-replies"), "reply-format", "avro"));
        rig.settings().set("events-format", "avro");
        rig.startBridge();
    }

    @Test
    void springsTemplateGetsEachReplyInItsOwnPartitionAndItsRetryIsReplayed() {
        String replies = rig.createTopic(topic("spring-replies"), 3, Map.of());
        var producers = springProducers();
        var template =
                springTemplate(producers, replies, new ContainerProperties(new TopicPartitionOffset(replies, 2)));
        IntFunction<Future<ConsumerRecord<String, Reply>>> topUp = i -> template.sendAndReceive(
                new ProducerRecord<>(rig.names().requests(), msisdn(i), Requests.topUp("spring-" + i, msisdn(i), 5)),
                Waits.PATIENCE);
        template.start();
        try {
            var pending = IntStream.range(0, 20).mapToObj(topUp).toList();
            for (int i = 0; i < pending.size(); i++) {
                assertThat(Waits.result("a reply", pending.get(i)).value().getParams())
                        .containsEntry("LASTBALANCE", String.valueOf(Simulator.openingBalance(i) + 5));
            }
            assertThat(Waits.result("a replay", topUp.apply(0)).value().getReplayed())
                    .isTrue();
            assertThat(executed(rig, "spring-")).hasSize(20).doesNotHaveDuplicates();
        } finally {
            template.stop();
            producers.destroy();
        }
    }

    @Test
    void springInstancesWithGroupsOfTheirOwnShareAReplyTopic() {
        String replies = rig.createTopic(topic("shared-replies"), 3, Map.of());
        var producers = springProducers();
        var instances = List.of(
                springTemplate(producers, replies + "-1", new ContainerProperties(replies)),
                springTemplate(producers, replies + "-2", new ContainerProperties(replies)));

        try {
            instances.forEach(instance -> {
                instance.setSharedReplyTopic(true);
                instance.start();
            });
            for (int i = 0; i < 6; i++) {
                var request = new ProducerRecord<>(
                        rig.names().requests(), msisdn(40 + i), Requests.topUp("shared-" + i, msisdn(40 + i), 5));
                var reply = instances.get(i % 2).sendAndReceive(request, Waits.PATIENCE);

                assertThat(Waits.result("a reply", reply).value().getRequestId())
                        .isEqualTo("shared-" + i);
            }
        } finally {
            instances.forEach(ReplyingKafkaTemplate::stop);
            producers.destroy();
        }
    }

    @Test
    void quarkusHeadersAreHonouredAndOnlyCorrelationAndTraceComeBack() {
        String replies = rig.createTopic(topic("quarkus-replies"), 3, Map.of());
        Header correlation = new RecordHeader("REPLY_CORRELATION_ID", new byte[] {0, -1, -61, 40, 10});
        Header trace = CallerHeaders.text("traceparent", "00-0123456789abcdef0123456789abcdef-0123456789abcdef-01");

        for (int partition = 0; partition < 3; partition++) {
            Source source = rig.caller()
                    .send(
                            Requests.query("quarkus", msisdn(30)),
                            correlation,
                            trace,
                            CallerHeaders.text("Authorization", "private"),
                            CallerHeaders.text("REPLY_TOPIC", replies),
                            CallerHeaders.number("REPLY_PARTITION", partition));

            Seen<Reply> seen = replyOn(rig, replies, source);
            assertSucceeded(seen.value());
            assertThat(seen.key()).isEqualTo(msisdn(30));
            assertThat(seen.record().partition()).isEqualTo(partition);
            assertThat(seen.record().headers()).containsExactly(correlation, trace);
        }
    }

    @Test
    void nestJsHeadersAreHonouredAndEvenARefusalEndsItsStream() {
        String replies = rig.createTopic(topic("nest.reply"), 3, Map.of());
        Header topic = CallerHeaders.text("kafka_replyTopic", replies);
        Request query = Requests.query("nest", msisdn(33));

        Seen<Reply> served =
                replyOn(rig, replies, rig.caller().send(query, topic, CallerHeaders.text("kafka_replyPartition", "2")));
        Seen<Reply> refused =
                replyOn(rig, replies, rig.caller().send(query, topic, CallerHeaders.text("kafka_replyPartition", "3")));

        assertSucceeded(served.value());
        assertThat(served.record().partition()).isEqualTo(2);
        assertThat(served.header("kafka_nest-is-disposed")).isNotNull();
        assertRejected(refused.value(), "BAD_REPLY_TOPIC", "from 0 to 2");
        assertThat(refused.header("kafka_nest-is-disposed")).isNotNull();
        assertThat(rig.replyTo(refused.value().getSource())).isEqualTo(refused.value());
    }

    @Test
    void connectsJsonConverterSendsATopUpAndReadsItsReplyAndARefusal() {
        try (ConnectWorker connect = new ConnectWorker()) {
            Seen<Reply> paid = ask(connect.key(msisdn(34)), connect.topUp("connect", msisdn(34), 5));
            Seen<Reply> refused =
                    ask(connect.key(msisdn(34)), connect.topUp("connect-decimal", msisdn(34), BigDecimal.TEN));

            assertThat(connect.readKey(paid.record())).isEqualTo(msisdn(34));
            assertThat(connect.readValue(paid.record()))
                    .containsEntry("requestId", "connect")
                    .containsEntry("status", "SUCCEEDED");
            assertThat(connect.readValue(refused.record()))
                    .containsEntry("requestId", "connect-decimal")
                    .containsEntry("status", "REJECTED");
            assertThat(executed(rig, "connect")).containsExactly("connect");
        }
    }

    @Test
    void aWriteKeepsItsIdentityInEveryWrapperOfValueAndKey() {
        String msisdn = msisdn(35);
        Request topUp = Requests.topUp("identity", msisdn, 5);
        byte[] json = Wire.REQUEST.json(topUp);
        byte[] key = msisdn.getBytes(UTF_8);
        byte[] prefix = {0, 0, 0, 0, 1};
        assertSucceeded(rig.ask(topUp));

        try (ConnectWorker connect = new ConnectWorker()) {
            List<Seen<Reply>> repeats = List.of(
                    ask(connect.key(msisdn), connect.topUp("identity", msisdn, 5)),
                    ask(key, connect.outbox(new String(json, UTF_8))),
                    ask(key, cloudEvent(json)),
                    ask(Malformed.join(prefix, ('"' + msisdn + '"').getBytes(UTF_8)), Malformed.join(prefix, json)),
                    ask(Malformed.join(prefix, new byte[] {(byte) (2 * key.length)}, key), json));

            assertThat(repeats).allSatisfy(repeat -> {
                assertSucceeded(repeat.value());
                assertThat(repeat.value().getReplayed()).isTrue();
            });
        }
        assertThat(executed(rig, "identity")).containsExactly("identity");
    }

    @Test
    void aWriteFirstSentUnderAWrappedKeyIsReplayedToAPlainRetry() {
        try (ConnectWorker connect = new ConnectWorker()) {
            assertSucceeded(ask(connect.key(msisdn(38)), connect.topUp("wrapped-first", msisdn(38), 5))
                    .value());
        }

        Reply retry = rig.ask(Requests.topUp("wrapped-first", msisdn(38), 5));

        assertSucceeded(retry);
        assertThat(retry.getReplayed()).isTrue();
    }

    @Test
    void aCloudEventIsAnsweredInItsModeAndEvenARefusalNamesItsCause() throws IOException {
        byte[] key = msisdn(36).getBytes(UTF_8);

        Seen<Reply> structured = ask(key, cloudEvent("{}".getBytes(UTF_8)));
        Seen<Reply> binary = replyOn(
                rig,
                rig.names().replies(),
                rig.caller()
                        .send(
                                Requests.query("binary", msisdn(36)),
                                CallerHeaders.text("ce_specversion", "1.0"),
                                CallerHeaders.text("ce_id", "event-2")));

        JsonNode event = new ObjectMapper().readTree(structured.record().value());
        assertThat(event.fieldNames()).toIterable().contains("specversion", "id", "source", "type");
        assertThat(event.get("causationid").asText()).isEqualTo("event-1");
        assertThat(event.at("/data/error/code").asText()).isEqualTo("INVALID");
        assertThat(Outcomes.text(structured, "content-type")).isEqualTo("application/cloudevents+json");
        assertSucceeded(binary.value());
        assertThat(Outcomes.text(binary, "content-type")).isEqualTo("application/json");
        assertThat(Outcomes.text(binary, "ce_causationid")).isEqualTo("event-2");
        assertThat(Outcomes.text(binary, "ce_id")).isNotEqualTo(event.get("id").asText());
    }

    @Test
    void withNoRegistryAJsonSchemaCallerIsRefusedUnderItsOwnSchemaId() {
        byte[] prefix = {0, 0, 0, 1, 7};
        byte[] json = Wire.REQUEST.json(Requests.topUp("no-registry", msisdn(37), 5));

        Seen<Reply> seen = ask(msisdn(37).getBytes(UTF_8), Malformed.join(prefix, json));

        assertRejected(seen.value(), "BAD_REPLY_TOPIC", "schema-registry.url");
        assertThat(seen.value().getRequestId()).isEqualTo("no-registry");
        assertThat(seen.record().value()).startsWith(prefix);
        assertThat(executed(rig, "no-registry")).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"JSON", "AVRO"})
    void aPlainProducerWithOurSerializerIsAnsweredInItsOwnFormat(Format format) {
        Map<String, Object> properties = Map.of(
                "bootstrap.servers",
                rig.broker().bootstrapServers(),
                "key.serializer",
                StringSerializer.class,
                "value.serializer",
                RequestSerializer.class,
                "smoi.format",
                format.name());
        String id = "plain-" + format;
        try (var producer = new KafkaProducer<String, Request>(properties);
                var deserializer = new ReplyDeserializer()) {
            Waits.result(
                    "the send",
                    producer.send(
                            new ProducerRecord<>(rig.names().requests(), msisdn(31), Requests.query(id, msisdn(31)))));

            var record = rig.replies()
                    .awaitRecord(each -> id.equals(each.value().getRequestId()))
                    .record();
            assertThat(Format.detect(record.value(), record.headers())).isEqualTo(format);
            assertThat(deserializer
                            .deserialize(record.topic(), record.value())
                            .getRows()
                            .get(0))
                    .containsEntry("BALANCE", String.valueOf(Simulator.openingBalance(31)));
        }
    }

    @Test
    void aRoutesReplyFormatHoldsEvenForARecordThatCannotBeRead() throws IOException {
        Caller caller = rig.caller(topic("pinned"));
        Source good = caller.send(Requests.query("pinned", msisdn(32)));
        Source bad = caller.send("key", "hello".getBytes(UTF_8));

        assertSucceeded(Reply.fromByteBuffer(ByteBuffer.wrap(
                replyOn(rig, topic("pinned-replies"), good).record().value())));
        assertRejected(
                Reply.fromByteBuffer(ByteBuffer.wrap(
                        replyOn(rig, topic("pinned-replies"), bad).record().value())),
                "MALFORMED",
                "JSON");
    }

    @Test
    void eventsFormatGivesNotificationsThatAvrosOwnDecoderReads() throws IOException {
        rig.smp().sendNotify("ALARM PPS LOWBAL: MSISDN=13900000001, LEFT=7");

        byte[] value = rig.notifications().awaitRecord(any -> true).record().value();
        assertThat(Notification.fromByteBuffer(ByteBuffer.wrap(value)).getParams())
                .containsEntry("LEFT", "7");
    }

    private static DefaultKafkaProducerFactory<String, Request> springProducers() {
        return new DefaultKafkaProducerFactory<>(
                Map.of("bootstrap.servers", rig.broker().bootstrapServers()),
                new StringSerializer(),
                new RequestSerializer());
    }

    private static ReplyingKafkaTemplate<String, Request, Reply> springTemplate(
            DefaultKafkaProducerFactory<String, Request> producers, String group, ContainerProperties replies) {
        var consumers = new DefaultKafkaConsumerFactory<>(
                Map.of(
                        "bootstrap.servers",
                        rig.broker().bootstrapServers(),
                        "group.id",
                        group,
                        "isolation.level",
                        "read_committed",
                        "auto.offset.reset",
                        "earliest"),
                new StringDeserializer(),
                new ReplyDeserializer());
        return new ReplyingKafkaTemplate<>(producers, new KafkaMessageListenerContainer<>(consumers, replies));
    }

    private static Seen<Reply> ask(byte[] key, byte[] value) {
        Source source = rig.caller().send(new ProducerRecord<>(rig.names().requests(), key, value));
        return replyOn(rig, rig.names().replies(), source);
    }

    private static byte[] cloudEvent(byte[] data) {
        String attributes = "{\"specversion\":\"1.0\",\"id\":\"event-1\",\"source\":\"/shop\",\"type\":\"top-up\",";
        return (attributes + "\"data\":" + new String(data, UTF_8) + "}").getBytes(UTF_8);
    }

    private static String topic(String name) {
        return rig.names().prefix() + "." + name;
    }
}
