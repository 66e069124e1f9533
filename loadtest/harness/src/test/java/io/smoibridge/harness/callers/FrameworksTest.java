package io.smoibridge.harness.callers;

import static io.smoibridge.harness.callers.Outcomes.assertRejected;
import static io.smoibridge.harness.callers.Outcomes.assertSucceeded;
import static io.smoibridge.harness.callers.Outcomes.executed;
import static io.smoibridge.harness.callers.Outcomes.replyOn;
import static io.smoibridge.simulator.Simulator.msisdn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.fixture.Rig;
import io.smoibridge.harness.fixture.Seen;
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
import io.smoibridge.simulator.Simulator;
import java.io.IOException;
import java.nio.ByteBuffer;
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
        String broker = rig.broker().bootstrapServers();
        var producers = new DefaultKafkaProducerFactory<>(
                Map.of("bootstrap.servers", broker), new StringSerializer(), new RequestSerializer());
        var consumers = new DefaultKafkaConsumerFactory<>(
                Map.of(
                        "bootstrap.servers",
                        broker,
                        "group.id",
                        replies,
                        "isolation.level",
                        "read_committed",
                        "auto.offset.reset",
                        "earliest"),
                new StringDeserializer(),
                new ReplyDeserializer());
        var template = new ReplyingKafkaTemplate<>(
                producers,
                new KafkaMessageListenerContainer<>(
                        consumers, new ContainerProperties(new TopicPartitionOffset(replies, 2))));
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

    private static String topic(String name) {
        return rig.names().prefix() + "." + name;
    }
}
