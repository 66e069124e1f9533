package io.smoibridge.service.config;

import static io.smoibridge.service.config.ConfigFiles.MINIMAL;
import static io.smoibridge.service.config.ConfigFiles.parse;
import static io.smoibridge.service.config.ConfigFiles.withPassword;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.client.SmoiSettings;
import io.smoibridge.codec.frame.Version;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {
    @TempDir
    Path folder;

    @Test
    void fourSettingsAreEnough() {
        Configuration config = parse(MINIMAL);

        assertThat(config.cluster().kafka().groupId()).isEqualTo("smoi-bridge");
        assertThat(config.cluster().window().length()).isEqualTo(Duration.ofHours(24));
        assertThat(config.warnings()).isEmpty();
        assertThat(config.cluster().routes()).singleElement().satisfies(route -> {
            assertThat(route.ledger()).isEqualTo("smoi.requests.ledger");
            assertThat(route.allow().matches("MODI PPS BALANCE")).isTrue();
            assertThat(route.replyTopics().matches("Billing.REPLIES.v1")).isTrue();
            assertThat(route.replyTopics().matches("payments")).isFalse();
        });
    }

    @Test
    void theDefaultsAreThoseOfTheClient() {
        SmoiSettings client = SmoiSettings.builder()
                .endpoints("127.0.0.1:19999")
                .user("demo")
                .password("demo")
                .build();

        assertThat(parse(MINIMAL).client())
                .usingRecursiveComparison()
                .ignoringFields("values.catalogue")
                .isEqualTo(client);
    }

    @ParameterizedTest
    @ValueSource(strings = {"00123456", "0x1F", "1e3", "1_000", "no", "null", "12:30"})
    void yamlDoesNotRetypeValues(String password) {
        Configuration config = parse(withPassword(password) + "  version: 1.00");

        assertThat(config.client().password()).isEqualTo(password);
        assertThat(config.client().version()).isEqualTo(Version.V1_00);
    }

    @Test
    void whatAVariableHoldsIsNeverReadAsYamlOrAsAPlaceholder() {
        Configuration config = Configuration.parse(
                withPassword("${SECRET}") + "  terminal: ${TERMINAL:hall7}\n  max-rate: ${RATE:}\n"
                        + "kafka.client.id: $${kept}\n# ${IN_A_COMMENT}",
                "bridge.yaml",
                Map.of("SECRET", "${A}: #"));

        assertThat(config.client().password()).isEqualTo("${A}: #");
        assertThat(config.client().terminal()).isEqualTo("hall7");
        assertThat(config.flow().maxRate()).isZero();
        assertThat(config.cluster().kafka().producer()).containsEntry("client.id", "${kept}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void filesAreReadAsWindowsSavesThemAndPathsStartBesideTheFile(String encoding) throws IOException {
        Charset charset = Charset.forName(encoding);
        Files.writeString(folder.resolve("secret"), "\uFEFFp4ss\r\n", charset);
        Path file = Files.writeString(
                folder.resolve("bridge.yaml"),
                "\uFEFF" + withPassword("${file:secret}").replace("\n", "\r\n"),
                charset);

        Configuration config = Configuration.load(file, Map.of());

        assertThat(config.client().password()).isEqualTo("p4ss");
        assertThat(config.instance().stateDir()).isEqualTo(folder.resolve("state"));
    }

    @Test
    void eachKafkaClientGetsItsOwnPropertiesAndThoseOfPlugIns() {
        Configuration config = parse(MINIMAL + """
                kafka.linger.ms: 3
                kafka.fetch: {min.bytes: 10}
                kafka.acks: all
                kafka.ssl.endpoint.identification.algorithm: ""
                kafka.vault.role: bridge
                """);

        assertThat(config.cluster().kafka().consumer())
                .containsEntry("fetch.min.bytes", "10")
                .doesNotContainKey("linger.ms");
        assertThat(config.cluster().kafka().producer())
                .containsEntry("linger.ms", "3")
                .doesNotContainKey("group.id");
        assertThat(config.cluster().kafka().admin())
                .containsOnlyKeys("bootstrap.servers", "ssl.endpoint.identification.algorithm", "vault.role");
        assertThat(config.warnings()).singleElement().asString().contains("kafka.vault.role");
    }

    @Test
    void unconfirmedCommandsHaveToBeNamed() {
        String route = "routes: [{allow: [create  pps *]}]\n";
        Configuration named = parse(MINIMAL + route + "catalogue: {files: [unconfirmed]}");

        assertThat(named.rules().catalogue().find("CREATE PPS MULTISUB")).isNotNull();
        assertThat(named.warnings()).isEmpty();
        assertThat(parse(MINIMAL + route).warnings()).singleElement().asString().contains("matches nothing");
    }

    @Test
    void printingAConfigurationShowsNoSecret() {
        Configuration config = parse(withPassword("s3cr3t") + """
                kafka.ssl.key.password: s3cr3t
                schema-registry: {url: "http://127.0.0.1:1", user: bridge, password: s3cr3t}
                """);

        assertThat(config.cluster() + " " + config.client())
                .contains("ssl.key.password")
                .doesNotContain("s3cr3t");
    }
}
