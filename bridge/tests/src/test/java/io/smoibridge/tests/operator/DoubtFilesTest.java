package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PageFormat;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DoubtFilesTest {
    private static final String TOP_UP = "MODI PPS BALANCE";

    @AutoClose
    private final Rig rig = new Rig();

    private final Tools tools = Tools.of(rig);

    @Test
    void oneCommandSettlesAThousandDoubtsFromTheirListingOrNoneIfARowIsWrong() throws IOException {
        openDoubts(1_000);
        String filledIn = tools.run("doubts", "list", "--csv")
                .expect(0)
                .out()
                .replace("\",\"\",\"\",\"r/", "\",applied,Seen,\"r/");

        assertThat(tools.run("doubts", "resolve", "--file", file(filledIn + "stranger,applied"))
                        .expect(1)
                        .err())
                .contains("Line 1002: no doubt has the id stranger");
        assertThat(tools.run("doubts", "resolve", "--file", file(filledIn), "--by", "ana")
                        .expect(0)
                        .out())
                .isEqualToIgnoringNewLines("Recorded 1000 APPLIED and 0 NOT_APPLIED.");

        assertThat(tools.run("doubts", "list", "--state", "settled")
                        .expect(0)
                        .out()
                        .lines()
                        .skip(1))
                .hasSize(1_000)
                .allMatch(line -> line.matches("\\d{5} +APPLIED .* ana +Seen"));
    }

    @Test
    void aLogExportSettlesADoubtUnlessTheLedgerKnowsAWriteThatItsRowCouldBelongTo() throws IOException {
        rig.startBridge();
        assertThat(rig.ask(Requests.topUp("twin", Simulator.msisdn(1), 500)).getStatus())
                .isEqualTo(Status.SUCCEEDED);
        for (int n = 1; n <= 2; n++) {
            rig.smp().faults().next(1, Fault.closeLink());
            assertThat(rig.ask(Requests.topUp("order-" + n, Simulator.msisdn(n), 500))
                            .getStatus())
                    .isEqualTo(Status.UNKNOWN);
        }
        Instant time = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        String log = file("Time;Number;Amount;Code\n%s;%s;500;0\n%s;%s;500;0\n"
                .formatted(time, Simulator.msisdn(1), time, Simulator.msisdn(2)));

        assertThat(reconcile(log, "--by=preview"))
                .containsPattern("order-1 +OPEN +Line 2 could belong to twin")
                .containsPattern("order-2 +APPLIED +Line 3 ")
                .contains("Nothing was recorded");
        assertThat(reconcile(log, "--by=ana", "--record")).contains("Recorded 1 APPLIED and 0 NOT_APPLIED.");

        Doubt settled = rig.doubts()
                .awaitRecord(seen -> seen.value().getState() != DoubtState.OPEN)
                .value();
        assertThat(settled)
                .extracting(Doubt::getRequestId, Doubt::getResolvedBy)
                .containsExactly("order-2", "ana");
        assertThat(settled.getNote()).startsWith("Line 3 of sheet.csv has MSISDN=" + Simulator.msisdn(2));
    }

    @Test
    void aMissingRowIsBelievedOnlyWhileTheLedgerBearsOutTheExport() throws Exception {
        Instant noon = Instant.parse("2020-03-01T12:00:00Z");
        String ledger = rig.createTopic(rig.names().ledger(), 1, Map.of("retention.ms", "-1"));
        String doubts = rig.createTopic(rig.names().doubts(), 1, Map.of("cleanup.policy", "compact"));
        try (Producer<byte[], byte[]> producer = producer()) {
            producer.send(page(ledger, noon, "111", Status.SUCCEEDED)).get();
            producer.send(page(ledger, noon, "222", Status.SUCCEEDED)).get();
            producer.send(page(ledger, noon, "333", Status.FAILED)).get();
            producer.send(page(ledger, noon, "444", Status.UNKNOWN)).get();
            producer.send(doubt(doubts, rig.names().requests(), "444", noon)).get();
        }
        String[] complete = {"--complete-from=2020-03-01T00:00Z", "--complete-to=2020-03-02T00:00Z"};
        String partial = "Time;Number;Amount;Code\n" + noon + ";111;500;0\n";
        String whole = partial + noon + ";222;500;0\n";

        assertThat(reconcile(file(whole), complete)).containsPattern("444 +NOT_APPLIED +No row");
        assertThat(reconcile(file(partial), complete)).containsPattern("444 +OPEN .*none fits 222");
        rig.admin()
                .deleteRecords(Map.of(new TopicPartition(ledger, 0), RecordsToDelete.beforeOffset(1)))
                .all()
                .get();
        assertThat(reconcile(file(whole), complete)).containsPattern("444 +OPEN +The ledger no longer");
    }

    private String reconcile(String log, String... more) throws IOException {
        Stream<String> layout = Stream.of(
                "doubts",
                "reconcile",
                log,
                "--command=modi pps balance",
                "--match=MSISDN=Number",
                "--match=INCRMENT=Amount",
                "--only-bridge",
                "--time-column=Time",
                "--time-format=yyyy-MM-dd'T'HH:mm:ssX",
                "--zone=UTC",
                "--tolerance=10m",
                "--result-column=Code",
                "--succeeded=0");
        return tools.run(Stream.concat(layout, Stream.of(more)).toArray(String[]::new))
                .expect(0)
                .out();
    }

    private String file(String text) throws IOException {
        return Files.writeString(Files.createDirectories(tools.folder()).resolve("sheet.csv"), text)
                .toString();
    }

    private void openDoubts(int count) {
        String topic = rig.createTopic(rig.names().doubts(), 3, Map.of("cleanup.policy", "compact"));
        try (Producer<byte[], byte[]> producer = producer()) {
            IntStream.range(0, count)
                    .mapToObj(n -> doubt(topic, "r", "%05d".formatted(n), Instant.EPOCH))
                    .map(producer::send)
                    .toList()
                    .forEach(sent -> Waits.result("a doubt", sent));
        }
    }

    private Producer<byte[], byte[]> producer() {
        Map<String, Object> settings = Map.of("bootstrap.servers", rig.broker().bootstrapServers());
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    private static ProducerRecord<byte[], byte[]> doubt(String topic, String requests, String id, Instant sentAt) {
        Doubt doubt = Doubt.newBuilder()
                .setRequestId(id)
                .setSource(new Source(requests, 0, 0L))
                .setCommand(TOP_UP)
                .setSent(topUp(id))
                .setSentAt(sentAt)
                .setCause("TIMEOUT")
                .setState(DoubtState.OPEN)
                .build();
        return new ProducerRecord<>(topic, DoubtKeys.of(requests, 0, id), Wire.DOUBT.json(doubt));
    }

    /** A top-up whose id is its subscriber's number, and its outcome. */
    private static ProducerRecord<byte[], byte[]> page(String ledger, Instant sentAt, String id, Status status) {
        ClaimMetadata stamp = new ClaimMetadata(0, sentAt.toEpochMilli(), new Digest(0, 0), 0, 0);
        Reply reply = Reply.newBuilder()
                .setStatus(status)
                .setSource(new Source("r", 0, 0L))
                .build();
        List<Entry> entries = List.of(
                new Entry.Claim(id, stamp, id, TOP_UP, topUp(id)),
                new Entry.Outcome(id, stamp, Wire.REPLY.avro(reply)));
        return new ProducerRecord<>(
                ledger,
                0,
                sentAt.toEpochMilli(),
                null,
                PageFormat.write("g", entries, null).get(0));
    }

    private static String topUp(String msisdn) {
        return TOP_UP + ":MSISDN=" + msisdn + ",INCRMENT=500";
    }
}
