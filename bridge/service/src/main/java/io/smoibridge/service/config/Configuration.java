package io.smoibridge.service.config;

import static java.util.Objects.requireNonNull;

import io.smoibridge.client.SmoiSettings;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.text.TextFiles;
import io.smoibridge.schemas.registry.RegistrySettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A configuration that has passed every check, in parts. Only the wiring and the command line see it whole, and give each class
 * the part that it uses. {@code docs/configuration.md} describes the settings.
 */
public final class Configuration {

    /**
     * What is made from the settings once, with files and keys that a reload does not read.
     *
     * @param client null where the {@code smp} section was not read
     */
    record Fixed(
            KafkaConfig kafka,
            @Nullable SmoiSettings client,
            @Nullable RegistrySettings registry,
            Path stateDir) {}

    private final Fixed fixed;
    private final ClusterConfig cluster;
    private final CommandRules rules;
    private final FlowConfig flow;
    private final LedgerConfig ledger;
    private final SettleConfig settle;
    private final Limits limits;
    private final InstanceConfig instance;
    private final LogConfig log;
    private final @Nullable SmoiSettings client;
    private final List<String> smpAddresses;
    private final List<String> warnings;

    /** Throws IllegalArgumentException if a login could not carry the password. */
    Configuration(SettingValues values, List<Route> routes, Catalogue catalogue, Fixed fixed, List<String> warnings) {
        DedupWindow window = ServiceSettings.window(values);
        this.fixed = fixed;
        this.flow = new FlowConfig(
                values.get(ServiceSettings.PAUSED),
                values.get(SmpSettings.MAX_RATE),
                values.get(SmpSettings.SITE_RATE),
                values.get(SmpSettings.ADAPTIVE_LIMIT),
                routes);
        this.cluster = new ClusterConfig(
                fixed.kafka(),
                routes,
                TopicSettings.of(values),
                window,
                fixed.registry(),
                values.get(ServiceSettings.EVENTS_FORMAT));
        this.rules = CatalogueSettings.rules(values, catalogue, routes);
        this.ledger = ServiceSettings.ledger(values, fixed.kafka().groupId(), window);
        this.settle = SettleSettings.of(values);
        this.limits = ServiceSettings.limits(values);
        this.instance = ServiceSettings.instance(values, fixed.stateDir());
        this.log = ServiceSettings.log(values);
        this.client = fixed.client() == null ? null : SmpSettings.withLogin(fixed.client(), values, catalogue);
        this.smpAddresses = SmpSettings.addresses(values, client);
        this.warnings = warnings;
    }

    /**
     * Relative paths start at the file's folder.
     *
     * @throws ConfigException with every problem of the file
     */
    public static Configuration load(Path file, Map<String, String> env) {
        return load(file, Placeholders.beside(file, env));
    }

    static Configuration load(Path file, Placeholders placeholders) {
        placeholders.snapshot().willRead(file);
        return ConfigReader.read(textOf(file), file.toString(), placeholders);
    }

    /** As {@link #load}, for a tool that talks to Kafka alone and whose user need not have the SMP's secrets. */
    public static Configuration loadWithoutSmp(Path file, Map<String, String> env) {
        return ConfigReader.readWithoutSmp(textOf(file), file.toString(), Placeholders.beside(file, env));
    }

    /** Reads the {@code catalogue} section alone, which takes no secret. */
    public static Catalogue loadCatalogue(Path file, Map<String, String> env) {
        return ConfigReader.readCatalogue(textOf(file), file.toString(), Placeholders.beside(file, env));
    }

    /**
     * Relative paths start at the working folder.
     *
     * @param name stands for the file in messages
     * @throws ConfigException with every problem of the text
     */
    public static Configuration parse(String yaml, String name, Map<String, String> env) {
        return ConfigReader.read(yaml, name, new Placeholders(env, Path.of("").toAbsolutePath(), new ConfigSnapshot()));
    }

    /** The file's {@code smp} section with what a probe has learnt, as lines to paste. It shows no password. */
    public static List<String> smpSection(Path file, Map<String, String> env, SmoiSettings learnt, boolean newOrder) {
        Problems problems = new Problems(file.toString());
        return SmpSection.lines(
                new ConfigSection(YamlFile.parse(textOf(file), problems), Placeholders.beside(file, env), problems),
                learnt,
                newOrder);
    }

    /** The same routes and connections with other values. */
    Configuration with(ConfigSnapshot values, Catalogue catalogue, List<String> newWarnings) {
        List<Route> routes = cluster.routes().stream()
                .map(route -> RouteSettings.of(values.under(RouteSettings.prefix(route))))
                .toList();
        return new Configuration(values, routes, catalogue, fixed, newWarnings);
    }

    public ClusterConfig cluster() {
        return cluster;
    }

    public CommandRules rules() {
        return rules;
    }

    public FlowConfig flow() {
        return flow;
    }

    public LedgerConfig ledger() {
        return ledger;
    }

    public SettleConfig settle() {
        return settle;
    }

    public Limits limits() {
        return limits;
    }

    public InstanceConfig instance() {
        return instance;
    }

    public LogConfig log() {
        return log;
    }

    /** For the SMOI client. It must not have been {@link #loadWithoutSmp loaded without them}. */
    public SmoiSettings client() {
        return requireNonNull(client, "The smp section was not read");
    }

    /** Its endpoints, and any other address by which the SMP is known. */
    public List<String> smpAddresses() {
        return smpAddresses;
    }

    /** What is odd in the file but does not stop the bridge. */
    public List<String> warnings() {
        return warnings;
    }

    static String textOf(Path file) {
        try {
            return TextFiles.read(file);
        } catch (IOException e) {
            throw new ConfigException(List.of(file + ": " + e.getMessage()));
        }
    }
}
