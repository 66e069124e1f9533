package io.smoibridge.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Samples;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaRegistryTest {
    private static final Request REQUEST = Samples.request();
    private static final String SUBJECT = "POST /subjects/replies-value";

    private final AtomicLong nanos = new AtomicLong();
    private StubRegistry server;
    private SchemaRegistry registry;

    @BeforeEach
    void start() throws IOException {
        server = new StubRegistry();
        server.hold("/schemas/ids/7", Wire.REQUEST.publishedSchema());
        connect(true, Duration.ofMinutes(1), server.url());
    }

    @AfterEach
    void stop() {
        registry.close();
        server.close();
    }

    @Test
    void aSchemaIsFetchedOnceAndThenReadWithoutWaiting() {
        server.stall();
        List<CompletableFuture<Request>> waiting = List.of(read(7), read(7), read(7));
        waiting.get(0).cancel(true);
        server.resume();

        assertThat(waiting.get(2).join()).isEqualTo(REQUEST);
        assertThat(read(7)).isCompletedWithValue(REQUEST);
        assertThat(server.calls).containsExactly("GET /schemas/ids/7");
        assertThat(server.authorizations).containsExactly("Basic YW5uOnM6Y3JldA==");
    }

    @ParameterizedTest
    @CsvSource({"01000102030405060708090a0b0c0d0e0f", "0000000007"})
    void aHeaderMayNameTheSchema(String header) {
        server.hold("/schemas/guids/00010203-0405-0607-0809-0a0b0c0d0e0f", Wire.REQUEST.schema());
        byte[] framed = Wire.REQUEST.registry(REQUEST, 0);
        Headers headers =
                new RecordHeaders().add(Format.SCHEMA_ID_HEADER, HexFormat.of().parseHex(header));

        assertThat(registry.read(Wire.REQUEST, Arrays.copyOfRange(framed, 5, framed.length), headers)
                        .join())
                .isEqualTo(REQUEST);
    }

    @Test
    void brokenFramingIsRefusedWithoutAFetch() {
        Headers headers = new RecordHeaders().add(Format.SCHEMA_ID_HEADER, new byte[3]);

        assertThatThrownBy(registry.read(Wire.REQUEST, new byte[9], headers)::join)
                .hasCauseInstanceOf(BadRecordException.class)
                .hasMessageContaining("16-byte GUID");
        assertThatThrownBy(read(-1)::join).hasCauseInstanceOf(BadRecordException.class);
        assertThat(server.calls).isEmpty();
    }

    @Test
    void aMissingSchemaIsRememberedOnlyBriefly() {
        assertThatThrownBy(read(8)::join)
                .hasCauseInstanceOf(BadRecordException.class)
                .hasMessageContaining("/schemas/ids/8");
        server.hold("/schemas/ids/8", Wire.REQUEST.schema());
        assertThat(read(8)).isCompletedExceptionally();

        nanos.addAndGet(LookupCache.REFUSAL_LIFE.toNanos() + 1);

        assertThat(read(8).join()).isEqualTo(REQUEST);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 302, 400, 401, 403, 404, 405, 429, 500, 503})
    void anOutageOrAProxysPageIsNotTheRecordsFault(int status) {
        server.answer("GET /schemas/ids/8", status, "<html>");
        assertThatThrownBy(read(8)::join)
                .hasCauseInstanceOf(RegistryUnavailableException.class)
                .hasMessageNotContaining("s:cret");

        server.hold("/schemas/ids/8", Wire.REQUEST.schema());

        assertThat(read(8).join()).isEqualTo(REQUEST);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<html>", "{\"error_code\": 404}", "{\"message\": \"no Route matched\"}"})
    void a404WithoutTheRegistrysOwnCodeMeansNothingIsKnown(String body) {
        server.answerTheRest(404, body);
        Headers guid =
                new RecordHeaders().add(Format.SCHEMA_ID_HEADER, HexFormat.of().parseHex("01".repeat(17)));

        assertThat(List.<CompletableFuture<?>>of(
                        read(8),
                        registry.read(Wire.REQUEST, new byte[1], guid),
                        registry.idOf("replies", Wire.REPLY),
                        registry.jsonSchemaIdOf("replies", Wire.REPLY)))
                .allSatisfy(answer -> assertThatThrownBy(answer::join)
                        .hasCauseInstanceOf(RegistryUnavailableException.class)
                        .hasMessageContaining("HTTP 404"));
    }

    @Test
    void aSchemaInAnotherContextIsFoundByItsTopicAndSoAreItsReferences() {
        server.hold("/subjects/%3A.shop%3Ahead/versions/1?deleted=true", Wire.REQUEST.schema());
        server.answer("GET /schemas/ids/7?subject=requests-value", 200, """
                {"subject": ":.shop:requests-value", "references": [{"subject": "head", "version": 1}],
                 "schema": "[\\"io.smoibridge.schemas.Request\\"]"}""");
        byte[] framed = Wire.REQUEST.registry(REQUEST, 7);
        // The union's branch makes the record unreadable with the schema that has this id in the default context.
        byte[] value = new byte[framed.length + 1];
        System.arraycopy(framed, 0, value, 0, 5);
        System.arraycopy(framed, 5, value, 6, framed.length - 5);

        assertThat(registry.read(Wire.REQUEST, "requests", value, new RecordHeaders())
                        .join())
                .isEqualTo(REQUEST);
    }

    static Stream<Arguments> unusable() {
        return Stream.of(
                Arguments.of("not an Avro schema", "{\"schemaType\": \"PROTOBUF\", \"schema\": \"\"}"),
                Arguments.of("not a valid Avro schema", "{\"schema\": \"{\"}"),
                Arguments.of("Write an Avro record", "{\"schema\": \"\\\"string\\\"\"}"),
                Arguments.of("is larger than", "{\"schema\": \"" + " ".repeat(BoundedBody.MAX_BYTES) + "\"}"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("unusable")
    void aSchemaThatCannotBeUsedIsTheRecordsFault(String message, String body) {
        server.answer("GET /schemas/ids/8", 200, body);

        assertThatThrownBy(read(8)::join)
                .hasCauseInstanceOf(BadRecordException.class)
                .hasMessageContaining(message);
    }

    @Test
    void referencedSchemasAreFetchedEvenIfSoftDeleted() {
        String whole = Wire.REQUEST.schema().toString();
        String referring = whole.replace(
                Range.getClassSchema().toString().replace("\"namespace\":\"io.smoibridge.schemas\",", ""), "\"Range\"");
        assertThat(referring).hasSizeLessThan(whole.length());
        server.hold("/subjects/a%20range/versions/3?deleted=true", Range.getClassSchema());
        server.answer(
                "GET /schemas/ids/8",
                200,
                "{\"references\": [{\"subject\": \"a range\", \"version\": 3}], \"schema\": \""
                        + referring.replace("\"", "\\\"") + "\"}");

        assertThat(read(8).join()).isEqualTo(REQUEST);
    }

    @Test
    void aStalledBodyTimesOut() {
        connect(true, Duration.ofMillis(300), server.url());
        server.stall();

        assertThatThrownBy(read(7)::join).hasCauseInstanceOf(RegistryUnavailableException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {404, 503})
    void theNextReplicaIsTriedAndKept(int status) throws IOException {
        try (StubRegistry down = new StubRegistry()) {
            down.answer("GET /schemas/ids/7", status, "");
            server.hold("/schemas/ids/8", Wire.REQUEST.schema());
            connect(true, Duration.ofMinutes(1), down.url(), server.url());

            assertThat(read(7).join()).isEqualTo(REQUEST);
            assertThat(read(8).join()).isEqualTo(REQUEST);
            assertThat(down.calls).hasSize(1);
        }
    }

    @Test
    void fetchesAreBoundedAndClosingFailsThemAll() {
        server.stall();
        List<CompletableFuture<Request>> accepted = IntStream.range(
                        0, SchemaRegistry.MAX_FETCHES + SchemaRegistry.MAX_WAITING_FETCHES)
                .mapToObj(this::read)
                .toList();

        assertThatThrownBy(read(1_000_000)::join).hasMessageContaining("already waiting");
        await().atMost(Duration.ofMinutes(1)).until(() -> server.calls.size() == SchemaRegistry.MAX_FETCHES);

        registry.close();
        assertThat(accepted).allSatisfy(read -> assertThatThrownBy(read::join)
                .hasCauseInstanceOf(RegistryUnavailableException.class));
    }

    @Test
    void aMissingSchemaIsRegisteredOnce() {
        server.answer(SUBJECT + "/versions", 200, "{\"id\": 12}");

        assertThat(registry.idOf("replies", Wire.REPLY).join()).isEqualTo(12);
        assertThat(registry.idOf("replies", Wire.REPLY)).isCompletedWithValue(12);
        assertThat(server.calls).containsOnlyOnce(SUBJECT + "/versions");
    }

    @Test
    void lookUpAloneNeverRegisters() {
        connect(false, Duration.ofMinutes(1), server.url());
        assertThatThrownBy(registry.idOf("replies", Wire.REPLY)::join)
                .hasCauseInstanceOf(SchemaNotRegisteredException.class)
                .hasMessageContaining("Register Reply.avsc");

        server.answer(SUBJECT, 200, "{\"subject\": \"replies-value\", \"id\": 12, \"version\": 1}");
        nanos.addAndGet(LookupCache.REFUSAL_LIFE.toNanos() + 1);

        assertThat(registry.idOf("replies", Wire.REPLY).join()).isEqualTo(12);
        assertThat(server.calls).containsOnly(SUBJECT);
    }

    @ParameterizedTest
    @ValueSource(ints = {403, 409, 422})
    void aRefusedRegistrationIsNoOutage(int status) {
        server.answer(SUBJECT + "/versions", status, "{}");

        assertThatThrownBy(registry.idOf("replies", Wire.REPLY)::join)
                .hasCauseInstanceOf(SchemaNotRegisteredException.class);
    }

    private void connect(boolean register, Duration timeout, URI... urls) {
        if (registry != null) {
            registry.close();
        }
        RegistrySettings settings = new RegistrySettings(List.of(urls), "ann", "s:cret", null, register);
        assertThat(settings.toString()).doesNotContain("s:cret");
        registry = new SchemaRegistry(settings, timeout, nanos::get);
    }

    private CompletableFuture<Request> read(int id) {
        return registry.read(Wire.REQUEST, Wire.REQUEST.registry(REQUEST, id), new RecordHeaders());
    }
}
