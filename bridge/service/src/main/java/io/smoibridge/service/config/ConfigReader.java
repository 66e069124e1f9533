package io.smoibridge.service.config;

import io.smoibridge.client.SmoiSettings;
import io.smoibridge.codec.catalogue.Catalogue;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** Reads every section, and only then fails, with all the problems found. */
final class ConfigReader {
    private ConfigReader() {}

    static Configuration read(String yaml, String name, Placeholders placeholders) {
        Problems problems = new Problems(name);
        ConfigSection file = new ConfigSection(YamlFile.parse(yaml, problems), placeholders, problems);
        return read(file, problems, catalogue -> SmpSettings.read(file, catalogue));
    }

    static Configuration readWithoutSmp(String yaml, String name, Placeholders placeholders) {
        Problems problems = new Problems(name);
        MappingNode settings = YamlFile.parse(yaml, problems);
        settings.getValue()
                .removeIf(pair ->
                        pair.getKeyNode() instanceof ScalarNode key && (key.getValue() + ".").startsWith("smp."));
        ConfigSection file = new ConfigSection(settings, placeholders, problems);
        return read(file, problems, catalogue -> Optional.empty());
    }

    static Catalogue readCatalogue(String yaml, String name, Placeholders placeholders) {
        Problems problems = new Problems(name);
        Catalogue catalogue =
                CatalogueSettings.read(new ConfigSection(YamlFile.parse(yaml, problems), placeholders, problems));
        problems.throwIfAny();
        return catalogue;
    }

    private static Configuration read(
            ConfigSection file, Problems problems, Function<Catalogue, Optional<SmoiSettings>> smpSection) {
        KafkaConfig kafka = KafkaSettings.read(file);
        Catalogue catalogue = CatalogueSettings.read(file);
        Configuration.Fixed fixed = new Configuration.Fixed(
                kafka,
                smpSection.apply(catalogue).orElse(null),
                SchemaRegistrySettings.read(file),
                file.resolve(file.get(ServiceSettings.STATE_DIR)));
        List<ConfigSection> routeSections = file.items("routes");
        List<Route> routes = routeSections.stream()
                .map(route -> RouteSettings.read(route, catalogue))
                .toList();
        Configuration draft = new Configuration(file, routes, catalogue, fixed, List.of());

        ServiceSettings.checkDrainTimeout(file, kafka);
        ServiceSettings.checkClaimLease(file, kafka);
        SettleSettings.check(file, catalogue);
        TopicSettings.refuseCollisions(file, draft.cluster().topics(), routeSections, routes);
        SchemaRegistrySettings.requireFor(ServiceSettings.EVENTS_FORMAT, file, file);
        for (ConfigSection route : routeSections) {
            SchemaRegistrySettings.requireFor(RouteSettings.REPLY_FORMAT, route, file);
            if (!draft.rules().allowUncatalogued()) {
                RouteSettings.warnOfIdlePatterns(route, catalogue);
            }
        }
        file.refuseUnknownKeys();
        file.recordValues("");
        problems.throwIfAny();
        return draft.with(file.snapshot(), catalogue, problems.warnings());
    }
}
