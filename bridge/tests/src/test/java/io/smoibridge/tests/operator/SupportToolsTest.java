package io.smoibridge.tests.operator;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** One bridge serves a day's worth of odd requests, and is then stopped. Each tool runs without the SMP's password. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SupportToolsTest {
    private static final String KEY = Simulator.msisdn(1);
    private static final String PIN = "987654321012345678";
    private static final ObjectMapper JSON = new ObjectMapper();

    @AutoClose
    private static final Rig RIG = new Rig();

    private static LocalBridge bridge;
    private static Tools tools;

    /** Neither spelling of the key is at home there, so a search has no reason to read all of it. */
    private static int away;

    @BeforeAll
    static void start() {
        bridge = RIG.startBridge();
        tools = new Tools(
                RIG.workspace().resolve("tools"), RIG.settings().copy().set("smp.password", "${NO_SUCH_PASSWORD}"));
        away = IntStream.range(0, Rig.PARTITIONS)
                .filter(each -> each != Partitioner.JAVA.partition(KEY, 0, Rig.PARTITIONS)
                        && each != Partitioner.QUOTED.partition(KEY, 0, Rig.PARTITIONS))
                .findFirst()
                .orElseThrow();
    }

    @Test
    @Order(1)
    void aKeysRequestsAreEachFoundOnceHoweverTheyWereSentOrAnswered() throws IOException {
        String own = RIG.createTopic(RIG.names().prefix() + ".own-replies", 2, Map.of());
        long twoDaysAgo = System.currentTimeMillis() - Duration.ofDays(2).toMillis();
        RIG.replyTo(send(away, twoDaysAgo, KEY, Wire.REQUEST.json(Requests.query("long-ago", KEY))));
        RIG.ask(Requests.topUp("of-another", Simulator.msisdn(2), 5));
        Source forwarded = send(away, null, KEY, Wire.REQUEST.avro(Requests.topUp("order/1", KEY, 5)));
        RIG.replyTo(forwarded);
        String escaped = new String(Wire.REQUEST.json(Requests.topUp("order/1", KEY, 5)), UTF_8).replace("/", "\\/");
        RIG.replyTo(send(away, null, '"' + KEY + '"', escaped.getBytes(UTF_16LE)));
        RIG.replyTo(send(away, null, KEY, ("{\"requestId\":\"invalid\",\"pin\":\"" + PIN + "\"}").getBytes(UTF_8)));
        RIG.caller().send(Requests.query("own-topic", KEY), new RecordHeader("kafka_replyTopic", own.getBytes(UTF_8)));
        RIG.replies(own).await(1);
        RIG.ask(
                Requests.query("own-partition", KEY),
                new RecordHeader("kafka_replyPartition", new byte[] {0, 0, 0, (byte) away}));
        RIG.ask(Requests.of(
                "\u001b[2Jcard", "CHGTRIG CHRG ACNT", Map.of("MSISDN", KEY, "CHRGTYPE", 0L, "CARDPIN", PIN)));

        String out = tools.run("find", "--key", KEY, "--json").expect(0).out();
        List<JsonNode> found = parse(out);

        assertThat(out).doesNotContain(PIN, "\u001b");
        assertThat(found.subList(0, 5))
                .extracting(each ->
                        each.at("/requestId").asText() + " " + each.at("/state").asText() + " " + each.at("/replayed"))
                .containsExactly(
                        "order/1 SUCCEEDED false",
                        "order/1 SUCCEEDED true",
                        "invalid REJECTED false",
                        "own-topic SUCCEEDED false",
                        "own-partition SUCCEEDED false");
        assertThat(found)
                .hasSize(6)
                .allMatch(each ->
                        each.at("/cameAt").isTextual() && each.at("/replies").size() == 1);
        assertThat(found.get(0).at("/source/partition").asInt()).isEqualTo(forwarded.getPartition());
        assertThat(found.get(0).at("/forwardedTo")).hasSize(1);
        assertThat(found.get(3).at("/replies/0/place/topic").asText()).isEqualTo(own);
        assertThat(found.get(5).at("/request/params/CARDPIN").asText()).isEqualTo("***");
        assertThat(tools.run("find", "order/1").expect(0).out())
                .containsSubsequence("order/1  SUCCEEDED", "INCRMENT=5", "forwarded", "RETN=0", "a repeat", "RETN=0");
    }

    @Test
    @Order(2)
    void aReplyIsFoundThoughItsCallersClockWasFarAhead() throws IOException {
        long ahead = System.currentTimeMillis() + Duration.ofMinutes(50).toMillis();
        RIG.replyTo(
                send(0, ahead, Simulator.msisdn(4), Wire.REQUEST.json(Requests.query("ahead", Simulator.msisdn(4)))));

        assertThat(tools.run("find", "ahead").expect(0).out()).contains("ahead  SUCCEEDED");
    }

    @Test
    @Order(3)
    void aFleetThatHasAnsweredEverythingIsWell() throws IOException {
        assertThat(tools.run("status", "--max-age", "0s").expect(0).out())
                .contains(RIG.names().requests() + "/0,1,2", "Open doubts: 0")
                .containsPattern("3 of 3 served +0 +-");
    }

    @Test
    @Order(4)
    void aStoppedFleetShowsItsDoubtAndWhatWaitsEvenBehindAnOpenTransaction() throws IOException {
        String key = Simulator.msisdn(3);
        RIG.smp().faults().next(1, Fault.closeLink());
        RIG.ask(Requests.of("lost\u001b[2J", Requests.TOP_UP, Map.of("MSISDN", key, "INCRMENT", 5L)));
        bridge.close();
        long anHourAgo = System.currentTimeMillis() - Duration.ofHours(1).toMillis();
        send(0, anHourAgo, key, Wire.REQUEST.json(Requests.topUp("waits", key, 5)));
        try (Producer<byte[], byte[]> open = RIG.beginTransaction(RIG.names().prefix(), Duration.ofMinutes(10))) {
            Waits.result(
                    "a record",
                    open.send(new ProducerRecord<>(RIG.names().requests(), 1, anHourAgo, null, new byte[1])));
            send(1, null, key, Wire.REQUEST.json(Requests.topUp("held", key, 5)));

            assertThat(tools.run("find", "--key", key).expect(0).out())
                    .containsSubsequence(
                            "waits  WAITING", "lost\\u001b[2J  UNKNOWN", "OPEN", "held  WAITING", "still open");
            Tools.Outcome absent = tools.run("find", "never-sent").expect(8);
            assertThat(absent.out()).contains("No request with the id never-sent has arrived");
            assertThat(absent.err()).contains("no id which can be read: 1");

            JsonNode status =
                    JSON.readTree(tools.run("status", "--json").expect(10).out());
            assertThat(status.at("/routes/0/backlog").asInt()).isEqualTo(3);
            assertThat(status.at("/routes/0/backlogAgeSeconds").asInt()).isGreaterThanOrEqualTo(3_600);
            assertThat(status.at("/openDoubts").asInt()).isOne();
            assertThat(status.at("/problems").toString())
                    .contains("No instance", "has waited", "/1: held up by an open transaction", "1 write is in doubt");
            open.abortTransaction();
        }
    }

    private static Source send(int partition, Long timestamp, String key, byte[] value) {
        return RIG.caller()
                .send(new ProducerRecord<>(RIG.names().requests(), partition, timestamp, key.getBytes(UTF_8), value));
    }

    private static List<JsonNode> parse(String lines) throws IOException {
        return JSON.readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
    }
}
