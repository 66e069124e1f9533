package io.smoibridge.tests.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import io.smoibridge.harness.host.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.common.security.auth.AuthenticateCallbackHandler;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerValidatorCallback;
import org.apache.kafka.common.security.oauthbearer.internals.unsecured.OAuthBearerUnsecuredJws;

/** An OAuth token endpoint whose one token is for the user {@code bridge}. */
final class TokenServer implements AutoCloseable {
    private static final long EXPIRY = Instant.parse("2100-01-01T00:00:00Z").getEpochSecond();
    private static final String UNSIGNED =
            encode("{\"alg\":\"none\"}") + "." + encode("{\"sub\":\"bridge\",\"exp\":" + EXPIRY + "}") + ".";

    /** Kafka's client insists on a signature, though only a broker would check it. */
    private static final String TOKEN = UNSIGNED + encode("signature");

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    TokenServer() throws IOException {
        byte[] answer = ("{\"access_token\":\"" + TOKEN + "\"}").getBytes(UTF_8);
        server.createContext("/token", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, answer.length);
                exchange.getResponseBody().write(answer);
            }
        });
        server.start();
    }

    String url() {
        return "http://" + Ports.LOOPBACK + ":" + server.getAddress().getPort() + "/token";
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private static String encode(String text) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(text.getBytes(UTF_8));
    }

    /** Has a broker accept that token and no other. */
    public static final class Validator implements AuthenticateCallbackHandler {
        @Override
        public void configure(Map<String, ?> settings, String mechanism, List<AppConfigurationEntry> jaas) {}

        @Override
        public void handle(Callback[] callbacks) throws UnsupportedCallbackException {
            for (Callback callback : callbacks) {
                if (!(callback instanceof OAuthBearerValidatorCallback offer)) {
                    throw new UnsupportedCallbackException(callback);
                } else if (offer.tokenValue().equals(TOKEN)) {
                    offer.token(new OAuthBearerUnsecuredJws(UNSIGNED, "sub", "scope"));
                } else {
                    offer.error("invalid_token", null, null);
                }
            }
        }

        @Override
        public void close() {}
    }
}
