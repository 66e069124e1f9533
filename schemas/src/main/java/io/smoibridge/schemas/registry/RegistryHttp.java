package io.smoibridge.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Blocking calls to whichever replica answers. Thread-safe. */
final class RegistryHttp {
    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

    /** Answers that tell of our access or the server's state, not of the thing asked for. */
    private static final Set<Integer> TRY_LATER = Set.of(401, 407, 408, 429);

    private final List<URI> urls;
    private final @Nullable String authorization;
    private final Duration timeout;
    private final HttpClient client;
    private volatile int lastGood;

    /** The body is empty if it was too large. */
    record Answer(int status, Optional<byte[]> body) {
        private static final int NOT_FOUND = 404;

        /** The registry's own codes for a missing subject, version and schema. */
        private static final Set<String> MISSING = Set.of("40401", "40402", "40403");

        /** Forbidden, incompatible and invalid. */
        private static final Set<Integer> REFUSED = Set.of(403, 409, 422);

        boolean isSuccess() {
            return status / 100 == 2;
        }

        /** A 404 alone does not say so, since a proxy or a wrong URL gives that for everything. */
        boolean isMissing() {
            return status == NOT_FOUND
                    && body.map(RegistryDocument::errorCode)
                            .filter(MISSING::contains)
                            .isPresent();
        }

        /** Whether it is about what was asked, and not about the way to the registry. */
        boolean isVerdict() {
            return isSuccess() || isMissing() || REFUSED.contains(status);
        }

        RegistryUnavailableException unavailable(String path) {
            return new RegistryUnavailableException(
                    "The schema registry's URL answered HTTP " + status + " for " + path
                            + ", without a registry's code for what is missing. Check that it leads to a Confluent-compatible API.");
        }
    }

    RegistryHttp(RegistrySettings settings, Duration timeout) {
        this.urls = settings.urls();
        this.timeout = timeout;
        this.authorization = authorization(settings);
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(timeout);
        if (settings.tls() != null) {
            builder.sslContext(settings.tls());
        }
        this.client = builder.build();
    }

    private static @Nullable String authorization(RegistrySettings settings) {
        if (settings.token() != null) {
            return "Bearer " + settings.token();
        }
        String credentials = settings.user() + ":" + Objects.requireNonNullElse(settings.password(), "");
        return settings.user() == null
                ? null
                : "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
    }

    static String subjectPath(String subject) {
        return "/subjects/" + encode(subject);
    }

    static String encode(String subject) {
        return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }

    Answer get(String path) {
        return call(path, HttpRequest.newBuilder().GET());
    }

    Answer post(String path, String json) {
        return call(
                path,
                HttpRequest.newBuilder()
                        .header("Content-Type", MEDIA_TYPE)
                        .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    private Answer call(String path, HttpRequest.Builder request) {
        request.header("Accept", MEDIA_TYPE + ", application/json");
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        List<String> problems = new ArrayList<>();
        Answer stray = null;
        int first = lastGood;
        for (int i = 0; i < urls.size(); i++) {
            int replica = (first + i) % urls.size();
            String base = urls.get(replica).toString().replaceAll("/+$", "");
            try {
                Answer answer = exchange(request.uri(URI.create(base + path)).build());
                if (answer.isVerdict()) {
                    lastGood = replica;
                    return answer;
                }
                stray = answer;
            } catch (IOException e) {
                problems.add(base + " " + e.getMessage());
            }
        }
        if (stray != null) {
            return stray;
        }
        throw new RegistryUnavailableException("The schema registry at " + String.join("; ", problems) + ".");
    }

    private Answer exchange(HttpRequest request) throws IOException {
        // A request's own time-out ends with the headers, and would let a stalled body hang for ever.
        CompletableFuture<HttpResponse<Optional<byte[]>>> exchange =
                client.sendAsync(request, info -> new BoundedBody());
        try {
            HttpResponse<Optional<byte[]>> response = exchange.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            int status = response.statusCode();
            if (status / 100 != 2 && (status / 100 != 4 || TRY_LATER.contains(status))) {
                throw new IOException("answered HTTP " + status
                        + (status == 401 ? "; check the user and password, or the token" : ""));
            }
            return new Answer(status, response.body());
        } catch (ExecutionException e) {
            throw new IOException("could not be reached (" + e.getCause() + ")", e);
        } catch (TimeoutException e) {
            throw new IOException("did not answer within " + timeout.toMillis() + " ms", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RegistryUnavailableException("The schema registry client is closed.");
        } finally {
            exchange.cancel(true);
        }
    }
}
