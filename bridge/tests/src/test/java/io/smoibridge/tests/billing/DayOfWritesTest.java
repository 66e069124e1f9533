package io.smoibridge.tests.billing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PageFormat;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.operator.Tools;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A day's ledger and its export, with differences planted. {@code -Dday.writes=17000000} makes it a day at 200 writes a second. */
class DayOfWritesTest {
    private static final int WRITES = Integer.getInteger("day.writes", 20_000);
    private static final int PLANTED = 100;
    private static final int WRITES_IN_A_PAGE = 200;
    private static final Instant MIDNIGHT = Instant.parse("2026-03-01T00:00:00Z");
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("dd/MM/yyyy;HH:mm:ss").withZone(ZoneId.of("Africa/Lagos"));
    private static final List<String> KINDS = List.of("MISSING", "NOT_SENT", "DOUBLE", "OTHER_VALUE", "CONTRADICTED");
    private static final String FORMAT = """
            time: [Date, Time]
            time-format: dd/MM/yyyy HH:mm:ss
            zone: Africa/Lagos
            result: Code
            succeeded: [0]
            failed: [1003]
            country-code: 234
            commands:
              - command: MODI PPS BALANCE
                match: {requestId: Remark, MSISDN: Number, INCRMENT: Amount}
                scale: {INCRMENT: 100}
            """;

    @AutoClose
    private final Rig rig = new Rig();

    private final List<String> planted = new ArrayList<>();

    @Test
    void eachPlantedDifferenceIsFoundAndNoOther() throws Exception {
        Tools tools = Tools.of(rig);
        Path folder = Files.createDirectories(tools.folder());
        Files.writeString(folder.resolve("format.yaml"), FORMAT);
        rig.createTopic(rig.names().doubts(), 1, Map.of("cleanup.policy", "compact"));
        writeTheDay(folder.resolve("log.gz"));
        ProcessBuilder command = Home.launcher(
                "smoi-bridge",
                "reconcile",
                "log.gz",
                "--format",
                "format.yaml",
                "--out",
                "found.csv",
                "--since",
                MIDNIGHT.minusSeconds(600).toString(),
                "--until",
                MIDNIGHT.plusSeconds(87_000).toString());
        command.environment().put("JAVA_OPTS", "-Xmx512m");

        long start = System.nanoTime();
        Tools.Outcome outcome = tools.runUnhurried(command).expect(9);
        System.out.printf(
                "%,d writes in %d s%n%s",
                WRITES, Duration.ofNanos(System.nanoTime() - start).toSeconds(), outcome.err());

        assertThat(Files.readAllLines(folder.resolve("found.csv")).stream()
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .map(cells -> cells[0] + " " + cells[1]))
                .hasSize(PLANTED)
                .containsExactlyInAnyOrderElementsOf(planted);
        assertThat(outcome.out())
                .containsPattern("MODI PPS BALANCE +APPLIED +" + WRITES + " ")
                .doesNotContain("not whole");
    }

    private void writeTheDay(Path export) throws IOException {
        String ledger = rig.createTopic(rig.names().ledger(), Rig.PARTITIONS, Map.of("retention.ms", "-1"));
        Map<String, Object> settings = Map.of("bootstrap.servers", rig.broker().bootstrapServers());
        byte[] reply = Wire.REPLY.avro(Reply.newBuilder()
                .setStatus(Status.SUCCEEDED)
                .setRetn(0)
                .setDesc("Succeeded")
                .setParams(Map.of("INITIALBALANCE", "10000", "LASTBALANCE", "10500"))
                .setSource(new Source("r", 0, 0L))
                .build());
        Random random = new Random(1);
        List<Entry> page = new ArrayList<>();
        try (Producer<byte[], byte[]> producer =
                        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
                Writer rows = new BufferedWriter(
                        new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(export), 1 << 16), UTF_8))) {
            rows.write("Date;Time;Number;Amount;Remark;Code\n");
            for (int i = 0; i < WRITES; i++) {
                String id = new UUID(random.nextLong(), random.nextLong()).toString();
                String number = "0" + (8_030_000_000L + random.nextInt(10_000_000));
                int amount = 1 + random.nextInt(50_000);
                long sentAt = MIDNIGHT.toEpochMilli() + i * 86_400_000L / WRITES;
                ClaimMetadata stamp = new ClaimMetadata(
                        random.nextLong(), sentAt, new Digest(random.nextLong(), random.nextLong()), i, sentAt);
                page.add(new Entry.Claim(
                        id,
                        stamp,
                        number,
                        Requests.TOP_UP,
                        Requests.TOP_UP + ":MSISDN=" + number + ",INCRMENT=" + amount + ",COMMENT=\"" + id + "\""));
                page.add(new Entry.Outcome(id, stamp, reply));
                if (page.size() == 2 * WRITES_IN_A_PAGE || i == WRITES - 1) {
                    int pages = i / WRITES_IN_A_PAGE;
                    Future<?> unused = producer.send(new ProducerRecord<>(
                            ledger,
                            pages % Rig.PARTITIONS,
                            sentAt,
                            null,
                            PageFormat.write("g", page, null).get(0))); // A page that is lost shows as differences.
                    page.clear();
                }
                String kind = i % (WRITES / PLANTED) == 7 ? KINDS.get(planted.size() % KINDS.size()) : "";
                rows.write(rowsOf(
                        TIME.format(Instant.ofEpochMilli(sentAt + 300)) + ";234" + number.substring(1) + ";",
                        amount,
                        id,
                        kind));
            }
        }
    }

    private String rowsOf(String start, int amount, String id, String kind) {
        String row = start + BigDecimal.valueOf(kind.equals("OTHER_VALUE") ? amount + 1 : amount, 2) + ";" + id
                + (kind.equals("CONTRADICTED") ? ";1003\n" : ";0\n");
        if (!kind.isEmpty()) {
            planted.add(kind + " " + (kind.equals("NOT_SENT") ? "" : id));
        }
        return switch (kind) {
            case "MISSING" -> "";
            case "DOUBLE" -> row + row;
            case "NOT_SENT" -> row + row.replace(id, "crm-" + planted.size());
            default -> row;
        };
    }
}
