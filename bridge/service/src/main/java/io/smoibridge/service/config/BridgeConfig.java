package io.smoibridge.service.config;

import io.smoibridge.client.SmoiSettings;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.text.TextFiles;
import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.wire.Format;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A configuration that has passed every check. {@code docs/configuration.md} describes the settings.
 *
 * @param maxRate commands a second, or 0 for no limit
 * @param warnings what is odd in the file but does not stop the bridge
 */
public record BridgeConfig(
        KafkaConfig kafka,
        SmoiSettings smp,
        int maxRate,
        boolean adaptiveLimit,
        boolean unlistedCodesRefuse,
        List<Route> routes,
        boolean allowUncatalogued,
        TopicsConfig topics,
        Format eventsFormat,
        @Nullable RegistrySettings registry,
        Duration dedupWindow,
        Duration clockSkew,
        Duration drainTimeout,
        Duration claimLease,
        LedgerConfig ledger,
        SettleConfig settle,
        Limits limits,
        Path stateDir,
        InetSocketAddress adminListen,
        LogConfig log,
        List<String> warnings) {

    /**
     * Relative paths start at the file's folder.
     *
     * @throws ConfigException with every problem of the file
     */
    public static BridgeConfig load(Path file, Map<String, String> env) {
        return ConfigReader.read(textOf(file), file.toString(), Placeholders.beside(file, env));
    }

    /**
     * As {@link #load}, for a tool that talks to Kafka alone and whose user need not have the SMP's secrets. The
     * {@code smp} section is not read, so of {@link #smp} only the catalogue means anything.
     */
    public static BridgeConfig loadWithoutSmp(Path file, Map<String, String> env) {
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
    public static BridgeConfig parse(String yaml, String name, Map<String, String> env) {
        return ConfigReader.read(yaml, name, new Placeholders(env, Path.of("").toAbsolutePath()));
    }

    private static String textOf(Path file) {
        try {
            return TextFiles.read(file);
        } catch (IOException e) {
            throw new ConfigException(List.of(file + ": " + e.getMessage()));
        }
    }
}
