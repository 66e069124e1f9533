package io.smoibridge.service.config;

import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.wire.Format;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The {@code schema-registry} section. */
final class SchemaRegistrySettings {
    static final Setting<List<URI>> URL = Setting.optional(
            "schema-registry.url",
            Type.list("a list of http or https URLs without a user", Types.URL),
            "A Confluent-compatible registry. Without it, requests framed for a registry are refused.");
    static final Setting<String> USER =
            Setting.optional("schema-registry.user", Types.TEXT, "For basic authentication.");
    static final Setting<String> PASSWORD =
            Setting.optional("schema-registry.password", Types.SECRET, "For basic authentication.");
    static final Setting<String> TOKEN = Setting.optional(
            "schema-registry.token",
            Types.SECRET,
            "A bearer token, in place of a user and password. The bridge does not fetch or renew tokens.");
    static final Setting<Boolean> REGISTER = Setting.of(
            "schema-registry.register",
            Types.FLAG,
            "true",
            "Registers the bridge's [schemas](formats.md#with-a-schema-registry). If false, they are only looked up.");
    static final TlsSettings TLS = TlsSettings.under("schema-registry.tls");

    private SchemaRegistrySettings() {}

    static @Nullable RegistrySettings read(ConfigSection file) {
        List<URI> urls = file.find(URL).orElse(List.of());
        Optional<String> user = file.find(USER);
        Optional<String> password = file.find(PASSWORD);
        boolean register = file.get(REGISTER);
        Optional<SSLContext> tls = TLS.read(file);
        if (file.isBlank(USER) != file.isBlank(PASSWORD)) {
            file.error(user.isPresent() ? USER.key() : PASSWORD.key(), "give both user and password, or neither");
        }
        String token = file.find(TOKEN).orElse(null);
        if (token != null && (user.isPresent() || !token.matches("[!-~]+"))) {
            file.error(
                    TOKEN.key(),
                    user.isPresent() ? "give a token or a user, not both" : "give ASCII text without blanks");
            return null;
        }
        if (urls.isEmpty() || user.isPresent() != password.isPresent()) {
            return null;
        }
        return new RegistrySettings(urls, user.orElse(null), password.orElse(null), tls.orElse(null), register, token);
    }

    static void requireFor(Setting<Format> format, ConfigSection section, ConfigSection file) {
        if (section.find(format).equals(Optional.of(Format.REGISTRY)) && file.isBlank(URL)) {
            section.error(format.key(), "registry needs " + URL.key() + "; set that, or choose json or avro");
        }
    }
}
