package io.smoibridge.client;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.Version;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** How to reach an SMP and talk to it. Immutable; {@link SmoiSettingsBuilder} has the defaults and the checks. */
public final class SmoiSettings {
    private final SmoiSettingsBuilder values;

    /** A login that was under way when the password changed may still be quoted back. */
    private final String formerPassword;

    SmoiSettings(SmoiSettingsBuilder values) {
        this(values, values.password);
    }

    private SmoiSettings(SmoiSettingsBuilder values, String formerPassword) {
        this.values = values.copy();
        this.formerPassword = formerPassword;
    }

    public static SmoiSettingsBuilder builder() {
        return new SmoiSettingsBuilder();
    }

    public SmoiSettingsBuilder toBuilder() {
        return values.copy();
    }

    /** The most commands that can await an ACK at once. */
    public int inFlightLimit() {
        return connections() * sessionsPerConnection() * transactionsPerSession();
    }

    public List<Endpoint> endpoints() {
        return values.endpoints;
    }

    public String user() {
        return values.user;
    }

    public String password() {
        return values.password;
    }

    public String terminal() {
        return values.terminal;
    }

    public Version version() {
        return values.version;
    }

    public String language() {
        return values.language;
    }

    public Charset charset() {
        return values.charset;
    }

    public int connections() {
        return values.connections;
    }

    public int sessionsPerConnection() {
        return values.sessionsPerConnection;
    }

    public int transactionsPerSession() {
        return values.transactionsPerSession;
    }

    public int maxQueued() {
        return values.maxQueued;
    }

    public Duration ackTimeout() {
        return values.ackTimeout;
    }

    public Duration heartbeat() {
        return values.heartbeat;
    }

    public Duration connectTimeout() {
        return values.connectTimeout;
    }

    public Duration sessionIdle() {
        return values.sessionIdle;
    }

    public Duration loginRetry() {
        return values.loginRetry;
    }

    public boolean quoteStrings() {
        return values.quoteStrings;
    }

    public boolean verifyChecksum() {
        return values.verifyChecksum;
    }

    public SessionControl logoutControl() {
        return values.logoutControl;
    }

    public boolean serverAssignsSessionId() {
        return values.serverAssignsSessionId;
    }

    public @Nullable SSLContext tls() {
        return values.tls;
    }

    public boolean wireTrace() {
        return values.wireTrace != null;
    }

    @Nullable
    WireTrace trace() {
        return values.wireTrace;
    }

    public Catalogue catalogue() {
        return values.catalogue;
    }

    /** Throws IllegalArgumentException if a login could not carry the password. */
    SmoiSettings with(String password, Catalogue catalogue) {
        SmoiSettings checked =
                toBuilder().password(password).catalogue(catalogue).build();
        return new SmoiSettings(checked.values, password.equals(password()) ? formerPassword : password());
    }

    String formerPassword() {
        return formerPassword;
    }

    int idsPerConnection() {
        return values.idsPerConnection;
    }

    @Override
    public String toString() {
        return "SmoiSettings[" + user() + " at " + endpoints() + "]";
    }
}
