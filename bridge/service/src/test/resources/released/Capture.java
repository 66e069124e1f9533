import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.wire.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Runs a built release against its own broker and simulator, and saves what it stored. See README.md. */
public final class Capture {
    private static final String REQUESTS = "smoi.requests";
    private static final String LEDGER = "smoi.requests.ledger";
    private static final String DOUBTS = "smoi.doubts";

    private final Path release;
    private final Path work = Files.createTempDirectory("capture");
    private final String broker;
    private final Process smp;
    private final String endpoint;

    public static void main(String[] args) throws Exception {
        if (args.length != 2) {
            throw new IllegalArgumentException("Give the release's built checkout and a new folder for the fixtures");
        }
        try {
            Path out = Files.createDirectory(Path.of(args[1]));
            Capture capture = new Capture(Path.of(args[0]).toAbsolutePath());
            capture.play();
            capture.save(out);
        } finally {
            ProcessHandle.current().children().forEach(ProcessHandle::destroy);
        }
    }

    private Capture(Path release) throws Exception {
        this.release = release;
        start("kafka", "smoi-loadtest", "kafka", "--port=0");
        smp = start("smp", "smoi-loadtest", "smp", "--port=0");
        broker = address("kafka");
        endpoint = address("smp");
        // A refusal after which the bridge releases the claim and sends the write again.
        Files.writeString(
                work.resolve("site.yaml"),
                "retn: [{code: 27, text: Session closed, effect: not-executed, ends-session: true}]");
    }

    private void play() throws Exception {
        Process bridge = bridge("json", "2s");
        await("the partition to forward", () -> commits().values().stream()
                .anyMatch(commit -> commit.metadata().contains(" base=")));
        ask("13900000001", """
                {"requestId": "top-up", "command": "modi pps balance",
                 "params": {"msisdn": "13900000001", "INCRMENT": 500, "COMMENT": "Café 充值"}}""".getBytes(UTF_8));
        ask("13900000002", Wire.REQUEST.avro(Wire.REQUEST.read("""
                {"requestId": "voucher", "command": "CHGTRIG CHRG ACNT",
                 "params": {"MSISDN": "13900000002", "CHRGTYPE": 3, "CARDPIN": "000000"}}""".getBytes(UTF_8))));
        ask("batch", """
                {"requestId": "list-and-range", "command": "CREATE PPS MULTISUB",
                 "params": {"MSISDN": ["13900000003", {"from": "13800000001", "to": "13800000002"}]}}"""
                .getBytes(UTF_8));
        fault("refuse 27 next 1");
        ask("13900000004", topUp("released", "13900000004"));
        fault("late-ack 3s next 1");
        ask("13900000005", topUp("late-ack", "13900000005"));
        await("the late ACK", () -> read(DOUBTS).size() == 2);
        stop(bridge);

        bridge = bridge("avro", "2s");
        fault("drop-ack next 1");
        ask("13900000006", topUp("lost-ack", "13900000006"));
        start("verdict", "smoi-bridge", "doubts", "resolve", "lost-ack", "not-applied", "--by=ana", "--note=Ticket 7")
                .waitFor();
        await("the verdict", () -> read(DOUBTS).size() == 4);
        stop(bridge);

        playForwarding();

        // One key is stuck and the others overtake it, which leaves gaps in the answered offsets.
        // All three keys are at home in partition 0.
        bridge = bridge("avro", "5m");
        fault("drop-ack next 1");
        int pages = read(LEDGER).size();
        send(0, "13900000007", topUp("killed", "13900000007"));
        await("the claim", () -> read(LEDGER).stream()
                .skip(pages)
                .anyMatch(page -> new String(page.value(), UTF_8).contains("killed")));
        ask("13900000008", topUp("overtakes", "13900000008"));
        send(0, "13900000007", topUp("waits", "13900000007"));
        ask("13900000009", """
                {"requestId": "read", "command": "DISP PPS ACNTINFO", "params": {"MSISDN": "13900000009"}}"""
                .getBytes(UTF_8));
        bridge.destroyForcibly().waitFor();
    }

    /** Of two partitions, 5550001 and 13900000013 are at home in 1, and the same in quotes would be in 0. */
    private void playForwarding() throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
            admin.createPartitions(Map.of(REQUESTS, NewPartitions.increaseTo(2))).all().get();
        }
        Process bridge = bridge("avro", "2s");
        await("both partitions to forward", () -> commits().values().stream()
                .filter(commit -> commit.metadata().contains(" counts=") && commit.metadata().contains("2 since="))
                .count() == 2);
        ask("13900000010", topUp("forwarded", "13900000010"));
        ask(1, "13900000011", topUp("forwarded-back", "13900000011"));
        ask("\"5550001\"", topUp("quoted-msisdn", "5550001"));
        ask("\"5550001\"", topUp("quoted-other", "13900000011"));
        ask("{\"schema\":{\"type\":\"string\"},\"payload\":\"13900000012\"}", topUp("wrapped", "13900000012"));
        fault("drop-ack next 1");
        ask("\"13900000013\"", topUp("quoted-doubt", "13900000013"));
        stop(bridge);
    }

    private Map<TopicPartition, OffsetAndMetadata> commits() throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
            return admin.listConsumerGroupOffsets("smoi-bridge").partitionsToOffsetAndMetadata().get();
        }
    }

    private void save(Path out) throws Exception {
        Files.write(out.resolve("doubts.records"), lines(DOUBTS, 0));
        savePartition(0, out);
        savePartition(1, Files.createDirectory(out.resolve("partition-1")));
        Path state = work.resolve("state");
        try (Stream<Path> files = Files.walk(state)) {
            for (Path file : files.toList()) {
                Files.copy(file, out.resolve("state-dir").resolve(state.relativize(file)));
            }
        }
    }

    private void savePartition(int partition, Path out) throws Exception {
        Files.write(out.resolve("requests.records"), lines(REQUESTS, partition));
        Files.write(out.resolve("ledger.records"), lines(LEDGER, partition));
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
            var topics = admin.describeTopics(List.of(REQUESTS, LEDGER)).allTopicNames().get();
            var commit = commits().get(new TopicPartition(REQUESTS, partition));
            Files.write(out.resolve("commit.properties"), List.of(
                    "request-topic-id=" + topics.get(REQUESTS).topicId(),
                    "ledger-topic-id=" + topics.get(LEDGER).topicId(),
                    "offset=" + commit.offset(),
                    "metadata=" + commit.metadata()));
        }
    }

    private Process bridge(String eventsFormat, String ackTimeout) throws Exception {
        Files.writeString(work.resolve("bridge.yaml"), """
                kafka: {bootstrap.servers: "%s"}
                smp: {endpoints: ["%s"], user: demo, password: demo, ack-timeout: %s}
                events-format: %s
                catalogue.files: [unconfirmed, site.yaml]
                topics.partitions: 1
                admin.listen: 127.0.0.1:0
                """.formatted(broker, endpoint, ackTimeout, eventsFormat));
        Process bridge = start("bridge", "smoi-bridge", "run");
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
            await("the topics", () -> admin.listTopics().names().get()
                    .containsAll(List.of(REQUESTS, LEDGER, DOUBTS, "smoi.replies")));
        }
        return bridge;
    }

    private static void stop(Process bridge) throws InterruptedException {
        bridge.destroy();
        bridge.waitFor();
    }

    private Process start(String log, String launcher, String... args) throws IOException {
        List<String> command = new ArrayList<>(List.of(args));
        command.add(0, release.resolve("bin").resolve(launcher).toString());
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(work.resolve(log + ".log").toFile());
        builder.environment().put("SMOI_BRIDGE_CONFIG", work.resolve("bridge.yaml").toString());
        return builder.start();
    }

    private String address(String log) throws Exception {
        Matcher ready = Pattern.compile("ready at ([0-9.]+:[0-9]+)").matcher("");
        await(log, () -> ready.reset(Files.readString(work.resolve(log + ".log"))).find());
        return ready.group(1);
    }

    private void fault(String fault) throws Exception {
        long said = Files.size(work.resolve("smp.log"));
        smp.getOutputStream().write((fault + "\nstats\n").getBytes(UTF_8));
        smp.getOutputStream().flush();
        await(fault, () -> Files.size(work.resolve("smp.log")) > said);
    }

    private static byte[] topUp(String id, String msisdn) {
        return """
                {"requestId": "%s", "command": "MODI PPS BALANCE", "params": {"MSISDN": "%s", "INCRMENT": 100}}"""
                .formatted(id, msisdn)
                .getBytes(UTF_8);
    }

    private void ask(String key, byte[] request) throws Exception {
        ask(0, key, request);
    }

    private void ask(int partition, String key, byte[] request) throws Exception {
        int replies = read("smoi.replies").size();
        send(partition, key, request);
        await("a reply for " + key, () -> read("smoi.replies").size() > replies);
    }

    private void send(int partition, String key, byte[] request) throws Exception {
        try (var producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", broker), new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>(REQUESTS, partition, key.getBytes(UTF_8), request)).get();
        }
    }

    private List<ConsumerRecord<byte[], byte[]>> read(String topic) {
        return read(new TopicPartition(topic, 0));
    }

    private List<ConsumerRecord<byte[], byte[]>> read(TopicPartition partition) {
        try (var consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", broker, "isolation.level", "read_committed", "fetch.max.wait.ms", 10),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            consumer.assign(List.of(partition));
            consumer.seekToBeginning(List.of(partition));
            long end = consumer.endOffsets(List.of(partition)).get(partition);
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            while (consumer.position(partition) < end) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
            return records;
        }
    }

    private List<String> lines(String topic, int partition) {
        return read(new TopicPartition(topic, partition)).stream()
                .map(r -> r.offset() + " " + r.timestamp() + " " + base64(r.key()) + " " + base64(r.value())
                        + Stream.of(r.headers().toArray())
                                .map(header -> " " + header.key() + ":" + base64(header.value()))
                                .collect(Collectors.joining()))
                .toList();
    }

    private static String base64(byte[] bytes) {
        return bytes == null ? "-" : Base64.getEncoder().encodeToString(bytes);
    }

    private void await(String what, Callable<Boolean> done) throws Exception {
        long giveUpAt = System.nanoTime() + Duration.ofSeconds(90).toNanos();
        while (!done.call()) {
            if (System.nanoTime() - giveUpAt > 0) {
                throw new IllegalStateException("Gave up waiting for " + what + ". The logs are in " + work);
            }
            Thread.sleep(200);
        }
    }
}
