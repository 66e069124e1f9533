package io.smoibridge.schemas.serde;

import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.tls.KeyStores;
import io.smoibridge.schemas.wire.Format;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** The client properties that the serdes read. Those for a registry have Confluent's names, which callers already set. */
final class SerdeConfig {
    static final String FORMAT = "smoi.format";
    static final String URL = "schema.registry.url";
    static final String USER_INFO = "basic.auth.user.info";
    static final String TOKEN = "bearer.auth.token";
    static final String REGISTER = "auto.register.schemas";
    static final String TRUSTSTORE = "schema.registry.ssl.truststore.location";
    static final String TRUSTSTORE_PASSWORD = "schema.registry.ssl.truststore.password";
    static final String KEYSTORE = "schema.registry.ssl.keystore.location";
    static final String KEYSTORE_PASSWORD = "schema.registry.ssl.keystore.password";

    /** Confluent's clients take their sign-in properties with this prefix too, and then prefer those. */
    private static final String PREFIX = "schema.registry.";

    private static final Pattern CONFLUENTS = Pattern.compile(
            "(schema\\.registry|basic\\.auth|bearer\\.auth)\\..*|(context|value\\.subject)\\.name\\.strategy");
    private static final Set<String> SUPPORTED_SOURCES = Set.of("USER_INFO", "STATIC_TOKEN");

    private static final ConfigDef DEFINITION = new ConfigDef()
            .define(
                    FORMAT,
                    ConfigDef.Type.STRING,
                    null,
                    Importance.HIGH,
                    "How requests are written: json, avro or registry.")
            .define(URL, ConfigDef.Type.LIST, "", Importance.HIGH, "The schema registry's URLs.")
            .define(USER_INFO, ConfigDef.Type.PASSWORD, null, Importance.MEDIUM, "The registry's user:password.")
            .define(PREFIX + USER_INFO, ConfigDef.Type.PASSWORD, null, Importance.LOW, "The same.")
            .define(TOKEN, ConfigDef.Type.PASSWORD, null, Importance.MEDIUM, "A bearer token for the registry.")
            .define(PREFIX + TOKEN, ConfigDef.Type.PASSWORD, null, Importance.LOW, "The same.")
            .define(REGISTER, ConfigDef.Type.BOOLEAN, true, Importance.MEDIUM, "Whether to register a missing schema.")
            .define(TRUSTSTORE, ConfigDef.Type.STRING, null, Importance.LOW, "A PKCS12, JKS or PEM file.")
            .define(TRUSTSTORE_PASSWORD, ConfigDef.Type.PASSWORD, null, Importance.LOW, "The truststore's password.")
            .define(KEYSTORE, ConfigDef.Type.STRING, null, Importance.LOW, "A PKCS12 or JKS file, for mutual TLS.")
            .define(KEYSTORE_PASSWORD, ConfigDef.Type.PASSWORD, null, Importance.LOW, "The keystore's password.");

    private final AbstractConfig config;

    SerdeConfig(Map<String, ?> properties) {
        this.config = new AbstractConfig(DEFINITION, properties, false);
    }

    Format format(Format fallback) {
        String name = config.getString(FORMAT);
        try {
            return name == null ? fallback : Format.valueOf(name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new ConfigException(FORMAT, name, "Give json, avro or registry.");
        }
    }

    /** Null where no URL is set. */
    @Nullable
    RegistrySettings registry() {
        if (config.getList(URL).isEmpty()) {
            return null;
        }
        String userInfo = secret(USER_INFO);
        String[] credentials = userInfo == null ? null : userInfo.split(":", 2);
        if (credentials != null && credentials.length != 2) {
            throw new ConfigException(USER_INFO + " needs the form user:password.");
        }
        try {
            return new RegistrySettings(
                    config.getList(URL).stream().map(SerdeConfig::url).toList(),
                    credentials == null ? null : credentials[0],
                    credentials == null ? null : credentials[1],
                    tls(),
                    config.getBoolean(REGISTER),
                    credentials == null ? secret(TOKEN) : null);
        } catch (IllegalArgumentException e) {
            throw new ConfigException(URL + ": " + e.getMessage());
        }
    }

    /**
     * The names of Confluent's properties that are set and have no effect here. They may be meant for another serde of
     * the same client, so they are no error until the registry fails us.
     */
    List<String> unsupported() {
        return config.originals().entrySet().stream()
                .filter(property -> !(property.getKey().endsWith(".credentials.source")
                        && SUPPORTED_SOURCES.contains(String.valueOf(property.getValue()))))
                .map(Map.Entry::getKey)
                .filter(name -> CONFLUENTS.matcher(name).matches()
                        && !DEFINITION.names().contains(name))
                .sorted()
                .toList();
    }

    private @Nullable String secret(String name) {
        return Stream.of(PREFIX + name, name)
                .map(config::getPassword)
                .filter(secret -> secret != null && !secret.value().isEmpty())
                .map(Password::value)
                .findFirst()
                .orElse(null);
    }

    private static URI url(String text) {
        try {
            return URI.create(text);
        } catch (IllegalArgumentException quotesTheUrl) {
            throw new ConfigException(URL + " needs the form http://host:port or https://host:port.");
        }
    }

    private @Nullable SSLContext tls() {
        String truststore = config.getString(TRUSTSTORE);
        String keystore = config.getString(KEYSTORE);
        if (truststore == null && keystore == null) {
            return null;
        }
        try {
            return KeyStores.context(
                    keystore == null ? null : KeyStores.keys(Path.of(keystore), password(KEYSTORE_PASSWORD)),
                    truststore == null ? null : KeyStores.trust(Path.of(truststore), password(TRUSTSTORE_PASSWORD)));
        } catch (IOException | GeneralSecurityException e) {
            throw new ConfigException(
                    "A store of schema.registry.ssl.* cannot be read (" + e + "). Check its location and password.");
        }
    }

    private char @Nullable [] password(String name) {
        Password password = config.getPassword(name);
        return password == null ? null : password.value().toCharArray();
    }
}
