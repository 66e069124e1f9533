package io.smoibridge.tests.callers;

import static io.smoibridge.simulator.Simulator.msisdn;
import static io.smoibridge.tests.callers.Outcomes.executed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Inbox;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Real clients, each a process of its own. They need Node and Python, so the name keeps this class out of the default
 * suite, and {@code loadtest/clients/run} runs it.
 */
class ClientTrials {
    private static final Names NAMES = Names.STANDARD;
    private static final String PYTHON = System.getenv().getOrDefault("PYTHON", "python3");

    @AutoClose
    private static final Rig rig = new Rig();

    private static Apicurio registry;
    private static String broker;

    @BeforeAll
    static void start() {
        registry = rig.workspace().start(() -> new Apicurio(rig.workspace().resolve("registry.log")));
        broker = rig.broker().bootstrapServers();
        rig.settings()
                .route("requests", NAMES.requests())
                .route("replies", NAMES.replies())
                .set("topics.doubts", NAMES.doubts())
                .set("topics.dead-letters", NAMES.deadLetters())
                .set("schema-registry.url", registry.url())
                // Longer than the examples wait before they send again.
                .set("smp.ack-timeout", "8s");
        rig.startBridge();
    }

    @Test
    void nestJsGetsItsRepliesAndSeesTheirStreamEnd() throws IOException {
        rig.createTopic(NAMES.requests() + ".reply", 3, Map.of());

        assertServed("nest", 1, "node", "loadtest/clients/node/nestjs.js", broker);
    }

    @Test
    void smallRyesRequestReplyGetsItsReplies() throws IOException {
        rig.createTopic(NAMES.requests() + "-replies", 3, Map.of());
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = "loadtest/clients/smallrye/target/classes:loadtest/clients/smallrye/target/dependency/*";

        assertServed(
                "smallrye",
                2,
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                "io.smoibridge.clients.SmallRyeCaller",
                broker);
    }

    @ParameterizedTest
    @CsvSource({"Avro, 3", "Json, 4"})
    void confluentsSerdesWorkWithTheSchemaThatTheyInfer(String format, int subscriber) throws IOException {
        assertServed("inferred-" + format, subscriber, confluent(format, "{\"autoRegisterSchemas\": true}"));
    }

    @Test
    void confluentsSerdesWorkWithThePublishedAvroSchema() throws IOException {
        int id = registry.register(NAMES.requests() + "-value", Wire.REQUEST.publishedSchema());

        assertServed("published-avro", 5, confluent("Avro", "{\"useSchemaId\": " + id + "}"));
    }

    @Test
    void confluentsSerdesValidateAgainstThePublishedJsonSchemas() throws IOException {
        Path file = Home.folder().resolve("schemas/src/main/resources/io/smoibridge/schemas/json/Request.schema.json");
        int id = registry.register(NAMES.requests() + "-value", "JSON", Files.readString(file));

        assertServed("published-json", 6, confluent("Json", "{\"useSchemaId\": " + id + ", \"validate\": true}"));
    }

    @ParameterizedTest
    @CsvSource({"python, 10", "node, 11"})
    void anExampleThatIsRunTwicePaysOnce(String language, int subscriber) throws IOException {
        String balance = String.valueOf(Simulator.openingBalance(subscriber) + 5);

        assertThat(example(language, "twice", subscriber, "5").finish(0)).contains("SUCCEEDED", balance);
        assertThat(example(language, "twice", subscriber, "5").finish(0)).contains("SUCCEEDED", balance);
        assertThat(example(language, "twice", subscriber, "6").finish(1)).contains("REJECTED", "ID_REUSED");
        assertThat(writesFor(subscriber)).isOne();
    }

    @ParameterizedTest
    @CsvSource({"python, 12", "node, 13"})
    void anExampleResendsThroughSilenceAndWaitsForItsDoubtsVerdict(String language, int subscriber) throws IOException {
        Inbox<Reply> replies = rig.read(NAMES.replies(), ClientTrials::plainReply);
        rig.smp().faults().holdAcks();
        ClientProcess example;
        try {
            example = example(language, "late", subscriber, "5");
            Reply repeat = replies.await(reply ->
                    reply != null && reply.getReplayed() && reply.getRequestId().equals("late-" + language));
            assertThat(repeat.getStatus()).isEqualTo(Status.UNKNOWN);
        } finally {
            rig.smp().faults().releaseAcks();
        }

        assertThat(example.finish(0)).containsPattern("(?m)^APPLIED ");
        assertThat(writesFor(subscriber)).isOne();
    }

    @ParameterizedTest
    @CsvSource({"python, 14", "node, 15"})
    void anExampleTakesTheNewestVerdictOnItsOwnWrite(String language, int subscriber) throws IOException {
        String id = "overruled-" + language;
        String msisdn = msisdn(subscriber);
        rig.smp().faults().next(1, Fault.closeLink());
        rig.caller(NAMES.requests()).send(Requests.of(id, Requests.TOP_UP, Map.of("MSISDN", msisdn, "INCRMENT", 5)));
        Doubt open = rig.read(NAMES.doubts(), Wire.DOUBT::read)
                .await(doubt -> doubt.getRequestId().equals(id));
        Stream.of(
                        Doubt.newBuilder(open).setState(DoubtState.NOT_APPLIED),
                        Doubt.newBuilder(open).setState(DoubtState.APPLIED),
                        Doubt.newBuilder(open).setState(DoubtState.NOT_APPLIED).setKey("another subscriber"))
                .forEach(doubt -> rig.caller(NAMES.doubts()).send(id, Wire.DOUBT.json(doubt.build())));

        assertThat(example(language, "overruled", subscriber, "5").finish(0)).containsPattern("(?m)^APPLIED ");
    }

    @Test
    void theGuidesShellCommandsPayOnceAndShowADeadLetter() throws IOException {
        List<String> blocks = CallersGuideTest.examples("sh");
        rig.caller(NAMES.requests()).send("key", "no request".getBytes(UTF_8));
        rig.read(NAMES.deadLetters(), bytes -> bytes).await(1);
        String script = "BROKER=$1\n" + blocks.get(0) + String.join("", blocks);

        String printed = ClientProcess.start(rig, List.of("sh", "-c", script, "sh", broker))
                .finish(0);

        assertThat(printed).contains("\"SUCCEEDED\"", "\"replayed\":true", "smoi-error-code=MALFORMED");
        assertThat(writesFor(1234)).isOne();
    }

    /** The client sends a top-up, the same again, and a request that is refused. */
    private static void assertServed(String id, int subscriber, String... client) throws IOException {
        String key = msisdn(subscriber);
        String topUp = new String(Wire.REQUEST.json(Requests.topUp(id, key, 5)), UTF_8);
        String refused = new String(Wire.REQUEST.json(Requests.of(id + "-bad", "NO SUCH", Map.of("A", "b"))), UTF_8);
        List<String> command = new ArrayList<>(List.of(client));
        command.addAll(List.of(key, topUp, topUp, refused));

        List<JsonNode> replies = ClientProcess.start(rig, command).replies();

        assertThat(replies)
                .extracting(reply -> reply.get("requestId").asText() + " "
                        + reply.get("status").asText() + " " + reply.get("replayed"))
                .containsExactly(id + " SUCCEEDED false", id + " SUCCEEDED true", id + "-bad REJECTED false");
        assertThat(replies.get(0).at("/params/LASTBALANCE").asLong())
                .isEqualTo(Simulator.openingBalance(subscriber) + 5);
        assertThat(executed(rig, id)).containsExactly(id);
    }

    private static String[] confluent(String format, String options) {
        return new String[] {"node", "loadtest/clients/node/confluent.js", broker, registry.url(), format, options};
    }

    private static ClientProcess example(String language, String id, int subscriber, String amount) {
        boolean python = language.equals("python");
        return ClientProcess.start(
                rig,
                List.of(
                        python ? PYTHON : "node",
                        python ? "examples/python/top_up.py" : "examples/node/top-up.js",
                        broker,
                        id + "-" + language,
                        msisdn(subscriber),
                        amount));
    }

    private static long writesFor(int subscriber) {
        return rig.smp().journal().stream()
                .filter(entry -> msisdn(subscriber).equals(entry.msisdn()))
                .count();
    }

    /** Null for the replies of the other trials that need a registry. */
    private static Reply plainReply(byte[] value) {
        return value[0] == '{' ? Wire.REPLY.read(value) : null;
    }
}
