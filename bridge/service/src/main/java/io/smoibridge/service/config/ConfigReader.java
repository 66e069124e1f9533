package io.smoibridge.service.config;

import io.smoibridge.client.SmoiSettings;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.wire.Format;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** Reads every section, and only then fails, with all the problems found. */
final class ConfigReader {
    private ConfigReader() {}

    static BridgeConfig read(String yaml, String name, Placeholders placeholders) {
        Problems problems = new Problems(name);
        ConfigSection file = new ConfigSection(YamlFile.parse(yaml, problems), placeholders, problems);
        return read(file, problems, catalogue -> SmpSettings.read(file, catalogue));
    }

    static BridgeConfig readWithoutSmp(String yaml, String name, Placeholders placeholders) {
        Problems problems = new Problems(name);
        MappingNode settings = YamlFile.parse(yaml, problems);
        settings.getValue()
                .removeIf(pair ->
                        pair.getKeyNode() instanceof ScalarNode key && (key.getValue() + ".").startsWith("smp."));
        ConfigSection file = new ConfigSection(settings, placeholders, problems);
        return read(file, problems, catalogue -> Optional.of(SmpSettings.unreachable(catalogue)));
    }

    static Catalogue readCatalogue(String yaml, String name, Placeholders placeholders) {
        Problems problems = new Problems(name);
        Catalogue catalogue =
                CatalogueSettings.read(new ConfigSection(YamlFile.parse(yaml, problems), placeholders, problems));
        problems.throwIfAny();
        return catalogue;
    }

    private static BridgeConfig read(
            ConfigSection file, Problems problems, Function<Catalogue, Optional<SmoiSettings>> smpSection) {
        boolean paused = file.get(ServiceSettings.PAUSED);
        KafkaConfig kafka = KafkaSettings.read(file);
        Catalogue catalogue = CatalogueSettings.read(file);
        boolean allowUncatalogued = file.get(CatalogueSettings.ALLOW_UNCATALOGUED);
        Optional<SmoiSettings> smp = smpSection.apply(catalogue);
        int maxRate = file.get(SmpSettings.MAX_RATE);
        boolean adaptiveLimit = file.get(SmpSettings.ADAPTIVE_LIMIT);
        boolean unlistedCodesRefuse = file.get(CatalogueSettings.UNLISTED_CODES_REFUSE);
        TopicsConfig topics = TopicSettings.read(file);
        RegistrySettings registry = SchemaRegistrySettings.read(file);
        Format eventsFormat = file.get(ServiceSettings.EVENTS_FORMAT);
        boolean maskNotifications = file.get(ServiceSettings.MASK_NOTIFICATIONS);
        Duration dedupWindow = file.get(ServiceSettings.DEDUP_WINDOW);
        Duration clockSkew = file.get(ServiceSettings.CLOCK_SKEW);
        Duration drainTimeout = ServiceSettings.drainTimeout(file, kafka);
        Duration claimLease = ServiceSettings.claimLease(file, kafka);
        LedgerConfig ledger = ServiceSettings.ledger(file);
        SettleConfig settle = SettleSettings.read(file, catalogue, claimLease);
        Limits limits = ServiceSettings.limits(file);
        Path stateDir = file.resolve(file.get(ServiceSettings.STATE_DIR));
        InetSocketAddress adminListen = file.get(ServiceSettings.ADMIN_LISTEN);
        LogConfig log = ServiceSettings.log(file);

        List<ConfigSection> routeSections = file.items("routes");
        List<Route> routes = routeSections.stream().map(RouteSettings::read).toList();
        TopicSettings.refuseCollisions(file, topics, routeSections, routes);
        SchemaRegistrySettings.requireFor(ServiceSettings.EVENTS_FORMAT, file, file);
        for (ConfigSection route : routeSections) {
            SchemaRegistrySettings.requireFor(RouteSettings.REPLY_FORMAT, route, file);
            if (!allowUncatalogued) {
                RouteSettings.warnOfIdlePatterns(route, catalogue);
            }
        }
        file.refuseUnknownKeys();
        file.recordValues("");
        problems.throwIfAny();

        return new BridgeConfig(
                paused,
                kafka,
                smp.orElseThrow(),
                maxRate,
                adaptiveLimit,
                unlistedCodesRefuse,
                routes,
                allowUncatalogued,
                topics,
                eventsFormat,
                maskNotifications,
                registry,
                dedupWindow,
                clockSkew,
                drainTimeout,
                claimLease,
                ledger,
                settle,
                limits,
                stateDir,
                adminListen,
                log,
                problems.warnings());
    }
}
