package io.smoibridge.service.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

/** Holds the deployment files to the configuration and the manual, which needs no container engine. */
class DeployFilesTest {
    private static final Path HOME = Path.of(System.getProperty("smoi.home"));
    private static final int SECONDS_AFTER_DRAIN = 40;

    @Test
    void theKubernetesPodFitsItsConfiguration() throws IOException {
        JsonNode manifests = yaml("deploy/kubernetes/smoi-bridge.yaml");
        Configuration config =
                ConfigFiles.parse(manifests.findValue("bridge.yaml").asText().replace("${file:", "${SECRET:"));

        assertThat(manifests.findValue("terminationGracePeriodSeconds").asLong())
                .isGreaterThanOrEqualTo(config.instance().drainTimeout().toSeconds() + SECONDS_AFTER_DRAIN);
        assertThat(manifests.findValue("containerPort").asInt())
                .isEqualTo(config.instance().adminListen().getPort());
        assertThat(manifests.findValue("volumeMounts")).anySatisfy(mount -> {
            assertThat(mount.get("name"))
                    .isEqualTo(manifests.findValue("volumeClaimTemplates").findValue("name"));
            assertThat(config.instance().stateDir())
                    .startsWithRaw(Path.of(mount.get("mountPath").asText()));
        });
    }

    @Test
    void theKubernetesVolumeFitsTheRateThatItStates() throws IOException {
        String file = "deploy/kubernetes/smoi-bridge.yaml";
        JsonNode manifests = yaml(file);
        Configuration config =
                ConfigFiles.parse(manifests.findValue("bridge.yaml").asText().replace("${file:", "${SECRET:"));
        String size = manifests.findValue("storage").asText();
        Matcher rate = Pattern.compile("(\\d+) writes a second").matcher(Files.readString(HOME.resolve(file)));
        assertThat(rate.find()).isTrue();

        long secondsKept = config.cluster().window().retention().toSeconds() * 5 / 4;
        assertThat(Long.parseLong(size.replace("Gi", "")) << 30)
                .isGreaterThanOrEqualTo(Long.parseLong(rate.group(1)) * secondsKept * 200);
        assertThat(HOME.resolve("docs/scale.md"))
                .content()
                .contains("ids kept × 200 bytes", size + " of the Kubernetes manifest fit " + rate.group());
    }

    @Test
    void theKubernetesPodHasRoomForTheIndexAtWhichTheAlertFires() throws IOException {
        Matcher alert = Pattern.compile("smoi_ledger_index_bytes > (\\d+) \\* 1024 \\* 1024")
                .matcher(Files.readString(HOME.resolve("deploy/prometheus/alerts.yml")));
        assertThat(alert.find()).isTrue();

        assertThat(yaml("deploy/kubernetes/smoi-bridge.yaml").findValuesAsText("memory"))
                .containsOnly((1024 + Integer.parseInt(alert.group(1))) + "Mi");
    }

    @Test
    void theSystemdRecipeKeepsThePasswordInAFile() throws IOException {
        String manual = Files.readString(HOME.resolve("docs/install.md"));

        assertThat(manual.substring(manual.indexOf("## systemd"), manual.indexOf("## Containers")))
                .contains("s/${SMOI_PASSWORD}/${file:smp-password}/", "/etc/smoi-bridge/smp-password")
                .doesNotContain("SMOI_PASSWORD=");
        assertThat(HOME.resolve("deploy/bridge.yaml")).content().contains("password: ${SMOI_PASSWORD}");
    }

    @Test
    void systemdAndComposeWaitOutTheDefaultDrain() throws IOException {
        long seconds =
                ConfigFiles.parse(ConfigFiles.MINIMAL).instance().drainTimeout().toSeconds() + SECONDS_AFTER_DRAIN;

        assertThat(HOME.resolve("deploy/systemd/smoi-bridge.service")).content().contains("TimeoutStopSec=" + seconds);
        assertThat(yaml("deploy/compose/compose.yaml").findValuesAsText("stop_grace_period"))
                .containsExactly(seconds + "s");
    }

    @Test
    void composePublishesOnLoopbackOnly() throws IOException {
        assertThat(yaml("deploy/compose/compose.yaml").findValues("ports"))
                .isNotEmpty()
                .allSatisfy(ports ->
                        assertThat(ports).allMatch(port -> port.asText().startsWith("127.0.0.1:")));
    }

    @Test
    void composeRunsTheBrokerThatTheManualClearsOfHangingTransactions() throws IOException {
        Matcher warning = Pattern.compile("Brokers of Kafka [^#]+? have a fault[^#]*? that (\\d[\\d.]+) does not")
                .matcher(Files.readString(HOME.resolve("docs/recover.md")).replace('\n', ' '));
        assertThat(warning.find())
                .as("the manual's warning against some brokers")
                .isTrue();

        assertThat(yaml("deploy/compose/compose.yaml").findValuesAsText("image"))
                .filteredOn(image -> image.contains("kafka"))
                .containsExactly("apache/kafka:" + warning.group(1));
    }

    @Test
    void eachAlertHasItsRowInTheManualAndARuleTest() throws IOException {
        String manual = Files.readString(HOME.resolve("docs/alerts.md"));
        List<String> alerts = yaml("deploy/prometheus/alerts.yml").findValuesAsText("alert");

        assertThat(alerts).isNotEmpty().allMatch(alert -> manual.contains("| `" + alert + "` |"));
        assertThat(yaml("deploy/prometheus/alerts_test.yml").findValuesAsText("alertname"))
                .containsAll(alerts);
    }

    private static JsonNode yaml(String file) throws IOException {
        List<Object> documents = new ArrayList<>();
        new Yaml().loadAll(Files.readString(HOME.resolve(file))).forEach(documents::add);
        return new ObjectMapper().valueToTree(documents);
    }
}
