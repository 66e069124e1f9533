package io.smoibridge.client;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.Version;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Endpoints, user and password are required. A method that is given a bad value throws {@link IllegalArgumentException},
 * which names the setting and never shows the value.
 */
public final class SmoiSettingsBuilder {
    List<Endpoint> endpoints = List.of();
    String user = "";
    String password = "";
    String terminal = "internal";
    Version version = Version.V1_00;
    String language = "English";
    Charset charset = StandardCharsets.UTF_8;
    int connections = 2;
    int sessionsPerConnection = 4;
    int transactionsPerSession = 32;
    int maxQueued = 100_000;
    Duration ackTimeout = Duration.ofSeconds(10);
    Duration heartbeat = Duration.ofSeconds(30);
    Duration connectTimeout = Duration.ofSeconds(5);
    Duration sessionIdle = Duration.ofMinutes(5);
    Duration loginRetry = Duration.ofSeconds(15);
    boolean quoteStrings = true;
    boolean verifyChecksum = true;
    SessionControl logoutControl = SessionControl.DLGCON;
    boolean serverAssignsSessionId;

    @Nullable
    SSLContext tls;

    @Nullable
    WireTrace wireTrace;

    Catalogue catalogue = Catalogue.confirmed();
    int idsPerConnection = TransactionTable.MOST_IDS;

    SmoiSettingsBuilder() {}

    /** Each as {@code host:port}, in the order in which to try them. */
    public SmoiSettingsBuilder endpoints(String... endpoints) {
        return endpoints(Arrays.stream(endpoints).map(Endpoint::parse).toList());
    }

    public SmoiSettingsBuilder endpoints(List<Endpoint> endpoints) {
        this.endpoints = endpoints.stream().distinct().toList();
        return this;
    }

    public SmoiSettingsBuilder user(String user) {
        this.user = SettingsValidator.text("user", user);
        return this;
    }

    public SmoiSettingsBuilder password(String password) {
        this.password = SettingsValidator.text("password", password);
        return this;
    }

    public SmoiSettingsBuilder terminal(String terminal) {
        this.terminal = SettingsValidator.headerName("terminal", terminal);
        return this;
    }

    public SmoiSettingsBuilder version(Version version) {
        this.version = requireNonNull(version);
        return this;
    }

    /** Sent in version 1.01 only. */
    public SmoiSettingsBuilder language(String language) {
        this.language = SettingsValidator.headerName("language", language);
        return this;
    }

    public SmoiSettingsBuilder charset(Charset charset) {
        this.charset = SettingsValidator.charset(charset);
        return this;
    }

    public SmoiSettingsBuilder connections(int connections) {
        this.connections = SettingsValidator.count("connections", connections, 256);
        return this;
    }

    public SmoiSettingsBuilder sessionsPerConnection(int sessionsPerConnection) {
        this.sessionsPerConnection = SettingsValidator.count("sessions-per-connection", sessionsPerConnection, 256);
        return this;
    }

    public SmoiSettingsBuilder transactionsPerSession(int transactionsPerSession) {
        this.transactionsPerSession = SettingsValidator.count("transactions-per-session", transactionsPerSession, 4096);
        return this;
    }

    public SmoiSettingsBuilder maxQueued(int maxQueued) {
        this.maxQueued = SettingsValidator.count("max-queued", maxQueued, 10_000_000);
        return this;
    }

    public SmoiSettingsBuilder ackTimeout(Duration ackTimeout) {
        this.ackTimeout = SettingsValidator.time("ack-timeout", ackTimeout);
        return this;
    }

    public SmoiSettingsBuilder heartbeat(Duration heartbeat) {
        this.heartbeat = SettingsValidator.time("heartbeat", heartbeat);
        return this;
    }

    public SmoiSettingsBuilder connectTimeout(Duration connectTimeout) {
        this.connectTimeout = SettingsValidator.time("connect-timeout", connectTimeout);
        return this;
    }

    /** A session is renewed before it has been unused this long. Keep it below the SMP's own limit. */
    public SmoiSettingsBuilder sessionIdle(Duration sessionIdle) {
        this.sessionIdle = SettingsValidator.time("session-idle", sessionIdle);
        return this;
    }

    /** The pause after a refused login. It doubles with each further refusal, up to 16 times this. */
    public SmoiSettingsBuilder loginRetry(Duration loginRetry) {
        this.loginRetry = SettingsValidator.time("login-retry", loginRetry);
        return this;
    }

    public SmoiSettingsBuilder quoteStrings(boolean quoteStrings) {
        this.quoteStrings = quoteStrings;
        return this;
    }

    public SmoiSettingsBuilder verifyChecksum(boolean verifyChecksum) {
        this.verifyChecksum = verifyChecksum;
        return this;
    }

    public SmoiSettingsBuilder logoutControl(SessionControl logoutControl) {
        this.logoutControl = SettingsValidator.logoutControl(logoutControl);
        return this;
    }

    public SmoiSettingsBuilder serverAssignsSessionId(boolean serverAssignsSessionId) {
        this.serverAssignsSessionId = serverAssignsSessionId;
        return this;
    }

    /** Null for plain TCP. The SMP's certificate must name the endpoint's host. */
    public SmoiSettingsBuilder tls(@Nullable SSLContext tls) {
        this.tls = tls;
        return this;
    }

    public SmoiSettingsBuilder wireTrace(boolean wireTrace) {
        this.wireTrace = wireTrace ? WireTrace.toLog() : null;
        return this;
    }

    /** Gives the trace's lines to this consumer and not to the log, with subscribers' numbers masked too. It must not block. */
    public SmoiSettingsBuilder traceTo(Consumer<String> lines) {
        this.wireTrace = WireTrace.forReport(requireNonNull(lines));
        return this;
    }

    public SmoiSettingsBuilder catalogue(Catalogue catalogue) {
        this.catalogue = requireNonNull(catalogue);
        return this;
    }

    /** Lets a test run out of transaction ids without a billion commands. */
    SmoiSettingsBuilder idsPerConnection(int idsPerConnection) {
        this.idsPerConnection = idsPerConnection;
        return this;
    }

    public SmoiSettings build() {
        return SettingsValidator.whole(new SmoiSettings(this));
    }

    SmoiSettingsBuilder copy() {
        SmoiSettingsBuilder copy = new SmoiSettingsBuilder();
        copy.endpoints = endpoints;
        copy.user = user;
        copy.password = password;
        copy.terminal = terminal;
        copy.version = version;
        copy.language = language;
        copy.charset = charset;
        copy.connections = connections;
        copy.sessionsPerConnection = sessionsPerConnection;
        copy.transactionsPerSession = transactionsPerSession;
        copy.maxQueued = maxQueued;
        copy.ackTimeout = ackTimeout;
        copy.heartbeat = heartbeat;
        copy.connectTimeout = connectTimeout;
        copy.sessionIdle = sessionIdle;
        copy.loginRetry = loginRetry;
        copy.quoteStrings = quoteStrings;
        copy.verifyChecksum = verifyChecksum;
        copy.logoutControl = logoutControl;
        copy.serverAssignsSessionId = serverAssignsSessionId;
        copy.tls = tls;
        copy.wireTrace = wireTrace;
        copy.catalogue = catalogue;
        copy.idsPerConnection = idsPerConnection;
        return copy;
    }
}
