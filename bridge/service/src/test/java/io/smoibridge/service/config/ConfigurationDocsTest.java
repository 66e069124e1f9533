package io.smoibridge.service.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.catalogue.CommandSpec;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConfigurationDocsTest {
    private static final Path HOME = Path.of(System.getProperty("smoi.home"));
    private static final Path DOCS = HOME.resolve("docs/configuration.md");
    private static final String END_OF_PROSE = "-->\n";

    private final Map<Class<?>, String> sections = new LinkedHashMap<>();

    ConfigurationDocsTest() {
        sections.put(KafkaSettings.class, "Kafka settings");
        sections.put(SmpSettings.class, "SMP\n\n[The protocol page](protocol.md) says how servers differ.");
        sections.put(
                RouteSettings.class,
                "Routes\n\n`routes` is a list whose items take these keys. Without it there is one route with the defaults.");
        sections.put(
                RefuseSettings.class,
                "A route's refuse rules\n\nA request must fit every part of a rule. In a pattern, `*` is any text and `?` one character, and case does not count.");
        sections.put(CapSettings.class, "A route's caps");
        sections.put(
                CatalogueSettings.class, "Catalogue\n\n[The commands page](commands.md) describes catalogue files.");
        sections.put(TopicSettings.class, "Topics");
        sections.put(SchemaRegistrySettings.class, "Schema registry");
        sections.put(SettleSettings.class, "Settling doubts");
        sections.put(ServiceSettings.class, "The service");
    }

    @Test
    void theManualListsEverySettingAsItIsDefined() throws Exception {
        String present = Files.readString(DOCS);
        String expected = present.substring(0, present.indexOf(END_OF_PROSE)) + END_OF_PROSE + reference();
        if (Boolean.getBoolean("smoi.renewDocs")) {
            Files.writeString(DOCS, expected);
        }

        assertThat(Files.readString(DOCS)).isEqualTo(expected);
    }

    @Test
    void noClassDefinesSettingsThatTheManualLeavesOut() throws IOException {
        try (Stream<Path> sources =
                Files.list(HOME.resolve("bridge/service/src/main/java/io/smoibridge/service/config"))) {
            for (Path source : sources.toList()) {
                // The description of an export is a file of its own, with a page of its own.
                if (!source.endsWith("ExportSettings.java")
                        && Files.readString(source).contains("static final Setting<")) {
                    assertThat(sections.keySet().stream().map(type -> type.getSimpleName() + ".java"))
                            .contains(source.getFileName().toString());
                }
            }
        }
    }

    @Test
    void theExampleSendsNoWriteAndLittleElse() {
        Configuration example = Configuration.load(
                HOME.resolve("deploy/bridge.yaml"), Map.of("SMOI_USER", "demo", "SMOI_PASSWORD", "demo"));

        assertThat(example.rules().catalogue().commands())
                .filteredOn(spec -> example.cluster().routes().get(0).allow().matches(spec.name()))
                .isNotEmpty()
                .allMatch(CommandSpec::readOnly);
        assertThat(example.client().inFlightLimit()).isOne();
        assertThat(example.flow().maxRate()).isBetween(1, 10);
    }

    @Test
    void theImageRunsOnTheDefaults() {
        Configuration example = Configuration.load(
                HOME.resolve("deploy/image.yaml"), Map.of("SMOI_USER", "demo", "SMOI_PASSWORD", "demo"));

        assertThat(example.cluster().topics().maskNotifications()).isTrue();
        assertThat(example)
                .usingRecursiveComparison()
                .ignoringFieldsMatchingRegexes(".*\\.(stateDir|catalogue|maskNotifications)")
                .isEqualTo(ConfigFiles.parse(ConfigFiles.MINIMAL));
    }

    private String reference() throws IllegalAccessException {
        StringBuilder text = new StringBuilder(
                "\nThe promises rest on these. Each is refused unless it has the value that the bridge uses anyway.\n\n");
        text.append("| Property | Because |\n|---|---|\n");
        KafkaProperties.FIXED.forEach(fixed -> text.append("| `" + fixed.name() + "` | " + fixed.danger() + " |\n"));
        for (Map.Entry<Class<?>, String> section : sections.entrySet()) {
            text.append(
                    "\n## " + section.getValue() + "\n\n| Setting | Default | Takes | Meaning |\n|---|---|---|---|\n");
            for (Setting<?> setting : settingsOf(section.getKey())) {
                String fallback = setting.fallback() == null ? "" : "`" + setting.fallback() + "`";
                text.append("| `%s` | %s | %s | %s |\n"
                        .formatted(
                                setting.key(),
                                setting.required() ? "required" : fallback,
                                setting.type().expected(),
                                (setting.isLive() ? "*Live.* " : "") + setting.description()));
            }
        }
        return text.toString();
    }

    private static List<Setting<?>> settingsOf(Class<?> section) throws IllegalAccessException {
        List<Setting<?>> settings = new ArrayList<>();
        for (Field field : section.getDeclaredFields()) {
            if (field.getType() == Setting.class) {
                settings.add((Setting<?>) field.get(null));
            } else if (field.getType() == TlsSettings.class) {
                TlsSettings tls = (TlsSettings) field.get(null);
                settings.addAll(List.of(tls.caFile(), tls.keystore(), tls.keystorePassword()));
            }
        }
        return settings;
    }
}
