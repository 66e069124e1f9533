package io.smoibridge.tests.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.smoibridge.harness.cli.Main;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.Rig;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialAlteration;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntryFilter;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePatternFilter;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.security.auth.SecurityProtocol;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka wants SCRAM or OAuth over TLS and grants what the manual lists; the SMP wants a client certificate. */
class SecureKafkaTest {
    private static final String PASSWORD = "scr4m-s3cr3t";
    private static final String SCRAM = "org.apache.kafka.common.security.scram.ScramLoginModule required";
    private static final String OAUTH = OAuthBearerLoginModule.class.getName() + " required;";

    @TempDir
    static Path folder;

    private static EmbeddedBroker broker;
    private static Certificate certificate;
    private static Rig rig;

    @BeforeAll
    static void start() throws Exception {
        certificate = Certificate.makeIn(folder);
        broker = EmbeddedBroker.in(folder.resolve("kafka"))
                .secureListener(SecurityProtocol.SASL_SSL)
                .set("ssl.keystore.location", certificate.keystore().toString())
                .set("ssl.keystore.password", Certificate.PASSWORD)
                .set("sasl.enabled.mechanisms", "SCRAM-SHA-512,OAUTHBEARER")
                .set("listener.name.sasl_ssl.oauthbearer.sasl.jaas.config", OAUTH)
                .set(
                        "listener.name.sasl_ssl.oauthbearer.sasl.server.callback.handler.class",
                        TokenServer.Validator.class.getName())
                .set("listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config", SCRAM + ";")
                .set("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer")
                .start();
        rig = new Rig(
                broker,
                SimulatorSettings.builder()
                        .tls(certificate.context())
                        .requireClientCertificate(true)
                        .build());
        createUsersAndAcls();
        Files.writeString(folder.resolve("password"), PASSWORD + "\n");
        rig.settings()
                .set("kafka.bootstrap.servers", broker.secureServers())
                .set("kafka.security.protocol", "SASL_SSL")
                .set("kafka.ssl.truststore.type", "PEM")
                .set("kafka.ssl.truststore.location", certificate.pem().toString())
                .set("kafka.sasl.mechanism", "SCRAM-SHA-512")
                .set("kafka.sasl.jaas.config", jaas("bridge"))
                .set("smp.tls.ca-file", certificate.pem().toString())
                .set("smp.tls.keystore", certificate.keystore().toString())
                .set("smp.tls.keystore-password", Certificate.PASSWORD)
                .set("topics.journal", rig.names().journal())
                .set("log.level", "debug")
                .set("log.kafka-level", "info");
    }

    @AfterAll
    static void stop() {
        rig.close();
        broker.close();
    }

    @Test
    void theDocumentedAclsCoverEverythingThatTheBridgeAndItsToolsDo() throws Exception {
        BridgeProcess bridge = rig.startProcess();

        as("send")
                .run("send", "--timeout", "120", "MODI PPS BALANCE:MSISDN=" + Simulator.msisdn(1) + ",INCRMENT=5")
                .expect(0);
        assertThat(loadTestAs("send")).isZero();
        rig.caller().send("key", "not JSON".getBytes(UTF_8));
        rig.deadLetters().await(1);
        assertThat(rig.smp().sendNotify("NOTIFY:PPS EVENT:MSISDN=1")).isTrue();
        rig.notifications().await(1);
        rig.smp().faults().next(1, Fault.closeLink());
        assertThat(rig.ask(Requests.topUp("lost", Simulator.msisdn(2), 5)).getStatus())
                .isEqualTo(Status.UNKNOWN);
        awaitMetric(bridge, "smoi_doubts_open", 1);
        rig.admin()
                .createPartitions(Map.of(rig.names().requests(), NewPartitions.increaseTo(4)))
                .all()
                .get();
        assertThat(as("find").run("find", "lost").expect(0).out()).contains("LINK_LOST:", "OPEN");

        assertThat(as("bridge").run("status").out()).contains("Open doubts: 1").doesNotContain("cannot be examined");
        as("doubts").run("doubts", "resolve", "lost", "applied").expect(0);
        assertThat(as("export").run("export", "--since", "1h").expect(0).out())
                .containsPattern("lost .* APPLIED +OPERATOR");
        rig.admin()
                .deleteAcls(List.of(new AclBindingFilter(
                        new ResourcePatternFilter(
                                ResourceType.TOPIC, rig.names().replies(), PatternType.LITERAL),
                        new AccessControlEntryFilter("User:find", null, AclOperation.ANY, AclPermissionType.ANY))))
                .all()
                .get();
        await().atMost(Waits.PATIENCE)
                .until(() -> as("find").run("find", "lost").expect(0).err().contains("may not read"));
        assertThat(as("bridge").run("check").expect(0).out()).containsPattern("ok +SMP TLS");
        awaitMetric(bridge, "smoi_partitions", 4);

        assertThat(bridge.stop()).isZero();

        assertThat(as("bridge")
                        .run("recover", "--restored", "--execute")
                        .expect(0)
                        .out())
                .contains("Recovered.");
        assertThat(bridge.log()).doesNotContain(PASSWORD, Certificate.PASSWORD, "AuthorizationException");
    }

    @Test
    void aUserWhomKafkaDoesNotKnowIsToldSoPlainly() throws Exception {
        Tools stranger = as("stranger");
        stranger.settings().unset("log.level").unset("log.kafka-level").set("admin.listen", "127.0.0.1:0");

        assertThat(stranger.run("run").expect(1).out())
                .contains("Authentication failed")
                .doesNotContain(PASSWORD, "\tat ");
    }

    @Test
    void aSignInClassComesFromThePlugInFolder() throws Exception {
        Tools tools = new Tools(folder.resolve("plugged"), rig.settings().copy());
        tools.settings()
                .set("kafka.sasl.jaas.config", SCRAM + ";")
                .set("kafka.sasl.client.callback.handler.class", SignInPlugIn.CLASS);
        Path plugIns = SignInPlugIn.build(folder.resolve("plug-in"), "bridge", PASSWORD);
        ProcessBuilder check = Home.launcher("smoi-bridge", "check");
        assertThat(tools.run(check, "").expect(2).err()).contains(SignInPlugIn.CLASS, "could not be found");

        check.environment().put("SMOI_PLUGIN_DIR", plugIns.toString());

        assertThat(tools.run(check, "").expect(0).out()).containsPattern("ok +Kafka");
    }

    @Test
    void oauthWorksOnceItsUrlIsAllowedAndSaysHowUntilThen() throws Exception {
        String allowed = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
        try (TokenServer tokens = new TokenServer()) {
            Tools tools = new Tools(folder.resolve("oauth"), rig.settings().copy());
            tools.settings()
                    .set("kafka.sasl.mechanism", "OAUTHBEARER")
                    .set("kafka.sasl.jaas.config", OAUTH)
                    .set("kafka.sasl.login.callback.handler.class", OAuthBearerLoginCallbackHandler.class.getName())
                    .set("kafka.sasl.oauthbearer.token.endpoint.url", tokens.url())
                    .set("kafka.sasl.oauthbearer.client.credentials.client.id", "smoi-bridge")
                    .set("kafka.sasl.oauthbearer.client.credentials.client.secret", PASSWORD);
            ProcessBuilder check = Home.launcher("smoi-bridge", "check");
            assertThat(tools.run(check, "").expect(1).out()).containsPattern("FAIL +Kafka .*" + allowed);

            check.environment().put("JAVA_OPTS", "-D" + allowed + "=" + tokens.url());

            assertThat(tools.run(check, "").expect(0).out()).containsPattern("ok +Kafka");
        }
    }

    private static void createUsersAndAcls() throws Exception {
        ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
        List<UserScramCredentialAlteration> users = Stream.of("bridge", "send", "doubts", "find", "export")
                .<UserScramCredentialAlteration>map(user -> new UserScramCredentialUpsertion(user, scram, PASSWORD))
                .toList();
        rig.admin().alterUserScramCredentials(users).all().get();
        List<AclBinding> acls = DocumentedAcls.of(rig.names());
        rig.admin().createAcls(acls).all().get();
        await().atMost(Waits.PATIENCE)
                .until(() -> rig.admin()
                                .describeAcls(AclBindingFilter.ANY)
                                .values()
                                .get()
                                .size()
                        == acls.size());
    }

    private static int loadTestAs(String user) throws Exception {
        Properties client = new Properties();
        client.put("bootstrap.servers", broker.secureServers());
        client.put("security.protocol", "SASL_SSL");
        client.put("ssl.truststore.type", "PEM");
        client.put("ssl.truststore.location", certificate.pem().toString());
        client.put("sasl.mechanism", "SCRAM-SHA-512");
        client.put("sasl.jaas.config", SCRAM + " username=\"" + user + "\" password=\"" + PASSWORD + "\";");
        Path file = folder.resolve("client.properties");
        try (Writer out = Files.newBufferedWriter(file)) {
            client.store(out, null);
        }
        return Main.commandLine()
                .execute(
                        "run",
                        "--kafka-config=" + file,
                        "--requests=" + rig.names().requests(),
                        "--replies=" + rig.names().replies(),
                        "--rate=1",
                        "--warm-up=0",
                        "--duration=1s",
                        "--reply-timeout=2m");
    }

    private static Tools as(String user) {
        BridgeSettings settings = rig.settings().copy().set("kafka.sasl.jaas.config", jaas(user));
        return new Tools(folder.resolve(user), settings);
    }

    private static String jaas(String user) {
        return SCRAM + " username=\"" + user + "\" password=\"${file:" + folder.resolve("password") + "}\";";
    }

    private static void awaitMetric(BridgeProcess bridge, String name, int value) {
        await().atMost(Waits.PATIENCE).until(() -> bridge.metrics()
                .filter(metrics -> metrics.sum(name) == value)
                .isPresent());
    }
}
