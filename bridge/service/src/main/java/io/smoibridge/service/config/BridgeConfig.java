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
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A configuration that has passed every check. {@code docs/configuration.md} describes the settings.
 *
 * @param maxRate commands a second, or 0 for no limit
 * @param warnings what is odd in the file but does not stop the bridge
 */
public record BridgeConfig(
        boolean paused,
        KafkaConfig kafka,
        SmoiSettings smp,
        int maxRate,
        boolean adaptiveLimit,
        boolean unlistedCodesRefuse,
        List<Route> routes,
        boolean allowUncatalogued,
        TopicsConfig topics,
        Format eventsFormat,
        boolean maskNotifications,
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
        return load(file, Placeholders.beside(file, env));
    }

    static BridgeConfig load(Path file, Placeholders placeholders) {
        placeholders.reading().willRead(file);
        return ConfigReader.read(textOf(file), file.toString(), placeholders);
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
        return ConfigReader.read(yaml, name, new Placeholders(env, Path.of("").toAbsolutePath(), new Reading()));
    }

    public Optional<Route> route(String requestTopic) {
        return routes.stream()
                .filter(route -> route.requests().equals(requestTopic))
                .findFirst();
    }

    /** Whether both would judge every request and every return code alike. */
    @SuppressWarnings("ReferenceEquality") // A reload keeps the catalogue itself unless its files have changed.
    public boolean hasRulesOf(BridgeConfig other) {
        return smp.catalogue() == other.smp.catalogue()
                && allowUncatalogued == other.allowUncatalogued
                && unlistedCodesRefuse == other.unlistedCodesRefuse
                && allowLists().equals(other.allowLists());
    }

    private List<Globs> allowLists() {
        return routes.stream().map(Route::allow).toList();
    }

    /** Throws IllegalArgumentException if a login could not carry the password. */
    BridgeConfig withLiveSettingsOf(BridgeConfig next, String password, Catalogue catalogue) {
        return new BridgeConfig(
                next.paused,
                kafka,
                smp.toBuilder().password(password).catalogue(catalogue).build(),
                next.maxRate,
                adaptiveLimit,
                next.unlistedCodesRefuse,
                routes.stream().map(next::renewed).toList(),
                next.allowUncatalogued,
                topics,
                eventsFormat,
                maskNotifications,
                registry,
                dedupWindow,
                clockSkew,
                drainTimeout,
                claimLease,
                ledger,
                next.settle,
                limits,
                stateDir,
                adminListen,
                new LogConfig(next.log.level(), next.log.kafkaLevel(), log.style()),
                next.warnings);
    }

    private Route renewed(Route running) {
        return route(running.requests()).map(running::withLiveSettingsOf).orElse(running);
    }

    private static String textOf(Path file) {
        try {
            return TextFiles.read(file);
        } catch (IOException e) {
            throw new ConfigException(List.of(file + ": " + e.getMessage()));
        }
    }
}
