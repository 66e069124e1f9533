package io.smoibridge.schemas.serde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Samples;
import io.smoibridge.schemas.registry.RegistryUnavailableException;
import io.smoibridge.schemas.registry.StubRegistry;
import io.smoibridge.schemas.tls.KeyStores;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SerdesTest {
    @ParameterizedTest
    @EnumSource
    void aPropertyPicksTheRequestsFormat(Format format) throws IOException {
        try (StubRegistry server = new StubRegistry();
                RequestSerializer serializer = new RequestSerializer()) {
            server.answer("POST /subjects/requests-value/versions", 200, "{\"id\": 7}");
            serializer.configure(
                    Map.of(
                            "smoi.format",
                            format.name().toLowerCase(Locale.ROOT),
                            "schema.registry.url",
                            server.url().toString()),
                    false);

            byte[] expected =
                    switch (format) {
                        case JSON -> Wire.REQUEST.json(Samples.request());
                        case AVRO -> Samples.request().toByteBuffer().array();
                        case REGISTRY -> Wire.REQUEST.registry(Samples.request(), 7);
                    };
            assertThat(serializer.serialize("requests", Samples.request())).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"JSON", "AVRO"})
    void anIntegerIsWrittenAndADoubleIsRefused(Format format) {
        try (RequestSerializer serializer = new RequestSerializer(format)) {
            byte[] value = serializer.serialize("t", new Request("a", "X", Map.of("INCRMENT", 5), null, false));

            assertThat(Wire.REQUEST.read(value).getParams()).containsEntry("INCRMENT", 5L);
            assertThatThrownBy(() ->
                            serializer.serialize("t", new Request("a", "X", Map.of("INCRMENT", 5.5), null, false)))
                    .isInstanceOf(SerializationException.class)
                    .hasMessageContaining("INCRMENT");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "smoi.format, xml, 'json, avro or registry'",
        "schema.registry.url, '', Set schema.registry.url",
        "schema.registry.url, 127.0.0.1:1, http://host:port",
        "schema.registry.url, http://ann:secret@127.0.0.1:1, must not hold credentials",
        "basic.auth.user.info, secret, user:password",
        "schema.registry.ssl.keystore.location, no-such-file, no-such-file"
    })
    void aWrongPropertyIsRefusedAtOnce(String name, String value, String message) {
        Map<String, String> properties = new HashMap<>(Map.of("schema.registry.url", "http://127.0.0.1:1"));
        properties.put(name, value);

        assertThatThrownBy(() -> new RequestSerializer(Format.REGISTRY).configure(properties, false))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("secret");
    }

    @ParameterizedTest
    @CsvSource({
        "schema.registry.basic.auth.user.info, ann:s:cret, Basic YW5uOnM6Y3JldA==",
        "bearer.auth.token, abc.def, Bearer abc.def",
        "schema.registry.bearer.auth.token, abc.def, Bearer abc.def"
    })
    void confluentsSignInPropertiesAreHonoured(String name, String value, String authorization) throws Exception {
        try (StubRegistry server = new StubRegistry();
                ReplyDeserializer deserializer = new ReplyDeserializer()) {
            server.hold("/schemas/ids/7?subject=t-value", Wire.REPLY.schema());
            deserializer.configure(Map.of(SerdeConfig.URL, server.url().toString(), name, value), false);

            assertThat(deserializer.deserialize("t", Wire.REPLY.registry(Samples.reply(), 7)))
                    .isEqualTo(Samples.reply());
            assertThat(server.authorizations).containsExactly(authorization);
        }
    }

    @Test
    void aFailureNamesTheRegistryPropertiesThatHadNoEffect() throws Exception {
        try (StubRegistry server = new StubRegistry();
                ReplyDeserializer deserializer = new ReplyDeserializer()) {
            server.answer("GET /schemas/ids/7?subject=t-value", 401, "");
            deserializer.configure(
                    Map.of(
                            SerdeConfig.URL,
                            server.url().toString(),
                            "basic.auth.credentials.source",
                            "USER_INFO",
                            "bearer.auth.credentials.source",
                            "OAUTHBEARER",
                            "bearer.auth.client.secret",
                            "s3cr3t"),
                    false);

            assertThatThrownBy(() -> deserializer.deserialize("t", Wire.REPLY.registry(Samples.reply(), 7)))
                    .hasMessageEndingWith("them: bearer.auth.client.secret, bearer.auth.credentials.source.")
                    .hasMessageNotContaining("s3cr3t");
        }
    }

    @Test
    void deserializersNeedNoPropertiesForJsonOrAvro() {
        assertThat(new ReplyDeserializer().deserialize("t", Wire.REPLY.avro(Samples.reply())))
                .isEqualTo(Samples.reply());
        assertThat(new DoubtDeserializer().deserialize("t", Wire.DOUBT.json(Samples.doubt())))
                .isEqualTo(Samples.doubt());
        assertThat(new NotificationDeserializer().deserialize("t", Wire.NOTIFICATION.json(Samples.notification())))
                .isEqualTo(Samples.notification());
        assertThat(new DoubtDeserializer().deserialize("t", null)).isNull();
        assertThatThrownBy(() -> new ReplyDeserializer().deserialize("t", Wire.REPLY.registry(Samples.reply(), 7)))
                .hasMessageContaining("Set schema.registry.url");
    }

    @Test
    void aRegistryIsReachedOverMutualTlsOnlyIfItIsTrusted(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("keys.p12");
        Path pem = folder.resolve("certificate.pem");
        byte[] value = Wire.REPLY.registry(Samples.reply(), 7);
        try (StubRegistry server = new StubRegistry(mutualTlsServer(store, pem));
                ReplyDeserializer deserializer = new ReplyDeserializer()) {
            server.hold("/schemas/ids/7?subject=t-value", Wire.REPLY.schema());
            Map<String, String> properties = new HashMap<>(Map.of(
                    SerdeConfig.URL,
                    server.url().toString(),
                    SerdeConfig.USER_INFO,
                    "ann:s:cret",
                    SerdeConfig.KEYSTORE,
                    store.toString(),
                    SerdeConfig.KEYSTORE_PASSWORD,
                    "changeit"));
            deserializer.configure(properties, false);
            assertThatThrownBy(() -> deserializer.deserialize("t", value))
                    .hasCauseInstanceOf(RegistryUnavailableException.class);

            properties.put(SerdeConfig.TRUSTSTORE, pem.toString());
            deserializer.configure(properties, false);

            assertThat(deserializer.deserialize("t", value)).isEqualTo(Samples.reply());
            assertThat(server.authorizations).containsExactly("Basic YW5uOnM6Y3JldA==");
        }
    }

    private static HttpsServer mutualTlsServer(Path store, Path pem) throws Exception {
        char[] password = "changeit".toCharArray();
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-alias",
                        "registry",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=registry",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-storepass",
                        "changeit",
                        "-keystore",
                        store.toString())
                .start();
        assertThat(keytool.waitFor()).isZero();
        byte[] certificate = KeyStore.getInstance(store.toFile(), password)
                .getCertificate("registry")
                .getEncoded();
        Files.writeString(
                pem,
                "-----BEGIN CERTIFICATE-----\n" + Base64.getMimeEncoder().encodeToString(certificate)
                        + "\n-----END CERTIFICATE-----\n");

        SSLContext context = SSLContext.getInstance("TLS");
        context.init(KeyStores.keys(store, password), KeyStores.trust(store, password), null);
        HttpsServer server = HttpsServer.create();
        server.setHttpsConfigurator(new HttpsConfigurator(context) {
            @Override
            public void configure(HttpsParameters parameters) {
                SSLParameters ssl = context.getDefaultSSLParameters();
                ssl.setNeedClientAuth(true);
                parameters.setSSLParameters(ssl);
            }
        });
        return server;
    }
}
