package io.smoibridge.service.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveConfigTest {
    private static final String FILE = """
            kafka.bootstrap.servers: 127.0.0.1:9092
            smp.endpoints: 127.0.0.1:19999
            smp.user: demo
            smp.password: ${file:password}
            catalogue.files: [site.yaml]
            routes:
              - requests: pay
              - requests: care
                allow: ["DISP *"]
            """;
    private static final String WRITE = "commands:\n  GIVE PPS BONUS: {summary: Pays., read-only: false}\n";
    private static final String READ = WRITE.replace("false", "true");
    private static final String OTHER = WRITE.replace("BONUS", "GIFT");

    @TempDir
    Path folder;

    private LiveConfig live;

    @BeforeEach
    void start() throws IOException {
        write("password", "first\n");
        write("site.yaml", WRITE);
        live = new LiveConfig(write("bridge.yaml", FILE), Map.of());
    }

    @Test
    void liveSettingsGiveWhatAStartWouldAndAreNamed() throws IOException {
        write("password", "second\n");
        write("site.yaml", OTHER);
        LiveConfig.Changes changes = reload("""
                paused: true
                smp.max-rate: 50
                log: {level: debug, kafka-level: warn}
                settle: {time-zone: Africa/Lagos}
                catalogue.allow-uncatalogued: true
                catalogue.unlisted-codes-refuse: true
                """ + FILE.replace("DISP", "MODI") + "    max-rate: 5\n    priority: -1\n");

        assertThat(live.get())
                .usingRecursiveComparison()
                .ignoringFields("fixed")
                .isEqualTo(Configuration.load(folder.resolve("bridge.yaml"), Map.of()));
        assertThat(changes.takenUp())
                .hasSize(12)
                .contains("paused", "smp.password", "catalogue.files", "routes[care].allow", "routes[care].priority");
        assertThat(changes.needRestart()).isEmpty();
    }

    @Test
    void otherChangesAreNamedAndWaitUntilTheyAreUndone() throws IOException {
        LiveConfig.Changes changes = reload("paused: true\nsmp.connections: 9\nsmp.heartbeat: 30s\nkafka.linger.ms: 3\n"
                + FILE + "  - requests: bulk\n");

        assertThat(changes.needRestart())
                .containsExactlyInAnyOrder("smp.connections", "kafka.linger.ms", "routes[bulk]");
        assertThat(live.get().flow().paused()).isTrue();
        assertThat(live.get().client().connections()).isEqualTo(2);
        assertThat(live.get().cluster().routes()).hasSize(2);
        assertThat(reload(FILE).needRestart()).isEmpty();
    }

    @Test
    void anotherAccountsPasswordIsNotTriedOnThisOne() throws IOException {
        write("password", "second");

        assertThat(reload(FILE.replace("user: demo", "user: other")))
                .isEqualTo(new LiveConfig.Changes(List.of(), List.of("smp.user")));
        assertThat(live.get().client().password()).isEqualTo("first");
    }

    @Test
    void anotherSmpsPasswordIsNotTriedOnThisOne() throws IOException {
        write("password", "second");

        reload(FILE.replace(":19999", ":29999"));

        assertThat(live.get().client().password()).isEqualTo("first");
    }

    @Test
    void noBeginningOfTheFileIsTakenForTheWhole() throws IOException {
        Configuration before = live.get();
        for (int length = 0; length < FILE.indexOf("DISP"); length++) {
            write("bridge.yaml", FILE.substring(0, length));
            assertThatThrownBy(live::reload, "%d characters", length).isInstanceOf(ConfigException.class);
        }
        assertThat(live.get()).isSameAs(before);
    }

    @Test
    void aChangeCountsOnceItsFileHasComeToRestAndAWrongOneIsReadOnce() throws IOException {
        assertThat(looks(3)).containsOnly(false);
        write("password", "sec");
        assertThat(looks(2)).containsOnly(false);
        write("password", "");
        assertThat(looks(3)).containsExactly(false, false, true);

        assertThatThrownBy(live::reload).hasMessageContaining("smp.password: is required");
        assertThat(looks(3)).containsOnly(false);
        write("password", "second");
        assertThat(looks(3)).endsWith(true);
    }

    @Test
    void aCatalogueFileThatIsWrittenAgainUnchangedKeepsTheRules() throws IOException {
        Configuration before = live.get();
        Files.delete(folder.resolve("site.yaml"));
        write("site.yaml", WRITE);
        reload("paused: true\n" + FILE);
        assertThat(live.get().rules().judgeAs(before.rules())).isTrue();

        reload(FILE.replace("DISP", "MODI"));
        assertThat(live.get().rules().judgeAs(before.rules())).isFalse();
    }

    @Test
    void aWriteNeverBecomesAReadEvenByWayOfItsRemoval() throws IOException {
        assertRefused(READ, "GIVE PPS BONUS has counted as a write");
        write("site.yaml", OTHER);
        reload(FILE);
        assertRefused(READ, "GIVE PPS BONUS has counted as a write");
    }

    @Test
    void aNewReadIsRefusedOnlyIfItMayHaveRunAsAnUncataloguedWrite() throws IOException {
        write("site.yaml", READ.replace("BONUS", "HINT"));
        reload("catalogue.allow-uncatalogued: true\n" + FILE);
        reload(FILE);

        assertRefused(READ.replace("BONUS", "GIFT"), "GIVE PPS GIFT has counted as a write");
        assertRefused(WRITE.replace("BONUS", "HINT"), "GIVE PPS HINT has counted as a read");
    }

    @Test
    void kafkasPasswordIsLiveButNotThatOfAnotherUserOrCluster() throws IOException {
        String jaas = "kafka.sasl.jaas.config";
        String file = """
                kafka.security.protocol: SASL_PLAINTEXT
                kafka.sasl.mechanism: PLAIN
                kafka.sasl.jaas.config: org.apache.kafka.common.security.plain.PlainLoginModule required username="me" password="one";
                """ + FILE;
        String changed = file.replace("one", "two");
        live = new LiveConfig(write("bridge.yaml", file), Map.of());

        assertThat(reload(changed)).isEqualTo(new LiveConfig.Changes(List.of(jaas), List.of()));
        assertThat(reload(changed)).isEqualTo(new LiveConfig.Changes(List.of(), List.of()));
        assertThat(reload(file)).isEqualTo(new LiveConfig.Changes(List.of(jaas), List.of()));
        assertThat(reload(changed.replace("\"me", "\"you")))
                .isEqualTo(new LiveConfig.Changes(List.of(), List.of(jaas)));
        assertThat(reload(changed.replace("9092", "9093")).takenUp()).isEmpty();

        String ownHandler = "kafka.sasl.client.callback.handler.class: java.lang.Object\n";
        live = new LiveConfig(write("bridge.yaml", ownHandler + file), Map.of());
        assertThat(reload(ownHandler + changed)).isEqualTo(new LiveConfig.Changes(List.of(), List.of(jaas)));
    }

    private void assertRefused(String catalogue, String why) throws IOException {
        Configuration before = live.get();
        write("site.yaml", catalogue);
        assertThatThrownBy(live::reload).hasMessageContaining(why);
        assertThat(live.get()).isSameAs(before);
    }

    private List<Boolean> looks(int count) {
        return Stream.generate(live::look).limit(count).toList();
    }

    private LiveConfig.Changes reload(String text) throws IOException {
        write("bridge.yaml", text);
        return live.reload().orElseThrow();
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
