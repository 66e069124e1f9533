package io.smoibridge.schemas.registry;

import java.net.URI;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a Confluent-compatible schema registry.
 *
 * @param urls replicas of one registry; the next is tried when one does not answer
 * @param user for basic authentication, or null for none
 * @param tls for https, or null for the JVM's defaults
 * @param register whether a missing schema may be registered, or only looked up
 * @param token a bearer token, sent in place of the user and password; or null for none
 */
public record RegistrySettings(
        List<URI> urls,
        @Nullable String user,
        @Nullable String password,
        @Nullable SSLContext tls,
        boolean register,
        @Nullable String token) {

    /** Without a bearer token. */
    public RegistrySettings(
            List<URI> urls,
            @Nullable String user,
            @Nullable String password,
            @Nullable SSLContext tls,
            boolean register) {
        this(urls, user, password, tls, register, null);
    }

    public RegistrySettings {
        urls = List.copyOf(urls);
        if (urls.isEmpty()) {
            throw new IllegalArgumentException("A schema registry needs at least one URL.");
        }
        // The HTTP client's own complaint would quote the token.
        if (token != null && !token.matches("[!-~]+")) {
            throw new IllegalArgumentException("A bearer token must be ASCII text without blanks.");
        }
        for (URI url : urls) {
            boolean http = "http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme());
            if (!http || url.getHost() == null) {
                throw new IllegalArgumentException(
                        "A schema registry's URL needs the form http://host:port or https://host:port.");
            }
            if (url.getUserInfo() != null) {
                throw new IllegalArgumentException(
                        "A schema registry's URL must not hold credentials. Give the user and password as settings.");
            }
        }
    }

    @Override
    public String toString() {
        return "RegistrySettings[urls=" + urls + ", user=" + user + ", register=" + register + "]";
    }
}
