package io.smoibridge.service.config;

import io.smoibridge.client.Endpoint;
import io.smoibridge.client.SmoiSettings;
import io.smoibridge.client.SmoiSettingsBuilder;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.Version;
import java.nio.charset.Charset;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The {@code smp} section. A test holds its defaults to the client's. */
final class SmpSettings {
    private static final Type<Duration> TIME = Types.duration("10ms", "24h");

    static final Setting<List<Endpoint>> ENDPOINTS = Setting.required(
            "smp.endpoints",
            Type.nonEmptyList("a list of host:port", Type.single("host:port", Endpoint::parse)),
            "Addresses of one SMP, tried in order.");
    static final Setting<List<Endpoint>> OTHER_ADDRESSES = Setting.optional(
            "smp.other-addresses",
            Type.list("a list of host:port", Type.single("host:port", Endpoint::parse)),
            "Further addresses of the same SMP, which are never dialled: an old one, or one that other instances use.");
    static final Setting<String> USER = Setting.required("smp.user", Types.TEXT, "The operator account.");
    static final Setting<String> PASSWORD =
            Setting.required("smp.password", Types.SECRET, "Its password.").live();
    static final Setting<String> TERMINAL =
            Setting.of("smp.terminal", Types.HEADER_FIELD, "internal", "The terminal that the SMP checks at login.");
    static final Setting<Version> VERSION = Setting.of(
            "smp.version", Types.choice(List.of(Version.values()), Version::text), "1.00", "The frame format.");
    static final Setting<String> LANGUAGE =
            Setting.of("smp.language", Types.HEADER_FIELD, "English", "Sent in version 1.01 only.");
    static final Setting<Charset> CHARSET =
            Setting.of("smp.charset", Types.CHARSET, "UTF-8", "The encoding of commands and ACKs.");
    static final Setting<Integer> CONNECTIONS =
            Setting.of("smp.connections", Types.number(1, 256), "2", "TCP connections of each instance.");
    static final Setting<Integer> SESSIONS =
            Setting.of("smp.sessions-per-connection", Types.number(1, 256), "4", "Logins on each connection.");
    static final Setting<Integer> TRANSACTIONS = Setting.of(
            "smp.transactions-per-session", Types.number(1, 4096), "32", "Commands in flight in each session.");
    static final Setting<Integer> MAX_RATE = Setting.of(
                    "smp.max-rate",
                    Types.number(0, 10_000_000),
                    "0",
                    "Commands a second, for each instance; 0 is no limit.")
            .live();
    static final Setting<Integer> SITE_RATE = Setting.of(
                    "smp.site-rate",
                    Types.number(0, 10_000_000),
                    "0",
                    "Commands a second, which [all instances share](scale.md#a-rate-for-the-whole-site); 0 is no limit.")
            .live();
    static final Setting<Boolean> ADAPTIVE_LIMIT = Setting.of(
            "smp.adaptive-limit",
            Types.FLAG,
            "true",
            "Uses only as many slots as the SMP answers promptly. If false, all slots are used.");
    static final Setting<Duration> ACK_TIMEOUT = Setting.of(
            "smp.ack-timeout", TIME, "10s", "How long each part of an ACK may take. After it a write is `UNKNOWN`.");
    static final Setting<Duration> HEARTBEAT =
            Setting.of("smp.heartbeat", TIME, "30s", "The time between heartbeats on an idle connection.");
    static final Setting<Duration> CONNECT_TIMEOUT =
            Setting.of("smp.connect-timeout", TIME, "5s", "How long one endpoint may take to accept.");
    static final Setting<Duration> SESSION_IDLE = Setting.of(
            "smp.session-idle", TIME, "5m", "An unused session is renewed within this. Keep it below the SMP's limit.");
    static final Setting<Duration> LOGIN_RETRY = Setting.of(
            "smp.login-retry", TIME, "15s", "The pause after a refused login. It doubles, up to 16 times this.");
    static final Setting<Boolean> QUOTE_STRINGS =
            Setting.of("smp.quote-strings", Types.FLAG, "true", "Turn it off for an SMP that wants values bare.");
    static final Setting<Boolean> VERIFY_CHECKSUM = Setting.of(
            "smp.verify-checksum", Types.FLAG, "true", "Turn it off for an SMP whose checksums follow another rule.");
    static final Setting<SessionControl> LOGOUT_CONTROL = Setting.of(
            "smp.logout-control",
            Types.choice(List.of(SessionControl.DLGCON, SessionControl.DLGEND), SessionControl::name),
            "DLGCON",
            "The session control word of `LOGOUT`.");
    static final Setting<Boolean> SERVER_ASSIGNS_SESSION_ID = Setting.of(
            "smp.server-assigns-session-id",
            Types.FLAG,
            "false",
            "Takes the session id from the login's ACK, as ZTE wants.");
    static final Setting<Boolean> WIRE_TRACE = Setting.of(
            "smp.wire-trace", Types.FLAG, "false", "Logs each frame at info level, with secrets masked. It is slow.");
    static final Setting<Boolean> TLS_ENABLED = Setting.optional(
            "smp.tls.enabled",
            Types.FLAG,
            "TLS, with the host name checked. Without this setting, it is on where a `ca-file` or `keystore` is given.");
    static final TlsSettings TLS = TlsSettings.under("smp.tls");

    private SmpSettings() {}

    /** Empty only where a problem has been reported. */
    static Optional<SmoiSettings> read(ConfigSection file, Catalogue catalogue) {
        SmoiSettingsBuilder smp = SmoiSettings.builder()
                .terminal(file.get(TERMINAL))
                .version(file.get(VERSION))
                .language(file.get(LANGUAGE))
                .charset(file.get(CHARSET))
                .connections(file.get(CONNECTIONS))
                .sessionsPerConnection(file.get(SESSIONS))
                .transactionsPerSession(file.get(TRANSACTIONS))
                .ackTimeout(file.get(ACK_TIMEOUT))
                .heartbeat(file.get(HEARTBEAT))
                .connectTimeout(file.get(CONNECT_TIMEOUT))
                .sessionIdle(file.get(SESSION_IDLE))
                .loginRetry(file.get(LOGIN_RETRY))
                .quoteStrings(file.get(QUOTE_STRINGS))
                .verifyChecksum(file.get(VERIFY_CHECKSUM))
                .logoutControl(file.get(LOGOUT_CONTROL))
                .serverAssignsSessionId(file.get(SERVER_ASSIGNS_SESSION_ID))
                .wireTrace(file.get(WIRE_TRACE))
                .tls(tls(file))
                .catalogue(catalogue);
        Optional<List<Endpoint>> endpoints = file.find(ENDPOINTS);

        Optional<String> user = file.find(USER);
        Optional<String> password = file.find(PASSWORD);
        if (endpoints.isEmpty() || user.isEmpty() || password.isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(smp.endpoints(endpoints.get())
                    .user(user.get())
                    .password(password.get())
                    .build());
        } catch (IllegalArgumentException e) {
            // What is left for the client to refuse is a login that its charset or grammar cannot carry.
            file.error(PASSWORD.key(), String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    /** Throws IllegalArgumentException if a login could not carry the password. */
    static SmoiSettings withLogin(SmoiSettings client, SettingValues values, Catalogue catalogue) {
        return client.toBuilder()
                .password(values.get(PASSWORD))
                .catalogue(catalogue)
                .build();
    }

    /** All by which the SMP is known, in one spelling. */
    static List<String> addresses(SettingValues values, @Nullable SmoiSettings client) {
        return Stream.concat(
                        client == null ? Stream.empty() : client.endpoints().stream(),
                        values.find(OTHER_ADDRESSES).orElse(List.of()).stream())
                .map(address -> address.toString().toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
    }

    private static @Nullable SSLContext tls(ConfigSection file) {
        Optional<SSLContext> given = TLS.read(file);
        if (!file.find(TLS_ENABLED).orElse(given.isPresent())) {
            return null;
        }
        try {
            return given.isPresent() ? given.get() : SSLContext.getDefault();
        } catch (NoSuchAlgorithmException e) {
            file.error(TLS_ENABLED.key(), "the JVM's own trust store cannot be loaded; give a ca-file");
            return null;
        }
    }
}
