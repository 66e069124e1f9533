package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Samples;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, OBJECT, STRING and BASE64 stand for one request, and PREFIX for a registry's framing. */
class WrapperTest {
    private static final Request REQUEST = new Request("a", "X", Map.of("C", "充值"), null, false);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            CONNECT     | {'schema': null, 'payload': OBJECT}
            CONNECT     | { 'payload': STRING, 'schema': {'type': 'string', 'optional': true} }
            CLOUD_EVENT | {'id': '1', 'data': OBJECT, 'specversion': '1.0', 'traceparent': 'x'}
            CLOUD_EVENT | {'specversion': '1.0', 'data': STRING}
            CLOUD_EVENT | {'specversion': '1.0', 'data_base64': 'BASE64'}
            JSON_SCHEMA | PREFIXOBJECT
            NONE        | STRING
            NONE        | OBJECT
            """)
    void aRequestIsTheSameInEveryWrapper(Wrapper.Kind kind, String template) {
        byte[] value = fill(template, Wire.REQUEST.json(REQUEST));

        assertThat(Wire.REQUEST.read(value)).isEqualTo(REQUEST);
        assertThat(Wrapper.of(value).kind()).isEqualTo(kind);
        assertThat(Format.detect(value, new RecordHeaders())).isEqualTo(Format.JSON);
        assertThat(Wire.REPLY.read(fill(template, Wire.REPLY.json(Samples.reply()))))
                .isEqualTo(Samples.reply());
        assertThat(refusal(fill(template, "{\"stream\": 7, \"requestId\": \"a\"}".getBytes(UTF_8)))
                        .requestId())
                .isEqualTo("a");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'payload': OBJECT}                                                 | a | unknown field 'payload'
            {'schema': null, 'payload': OBJECT, 'payload': OBJECT}              | a | unknown field 'schema'
            {'schema': null, 'payload': OBJECT, 'requestId': 'b'}               | b | unknown field 'schema'
            {'specversion': '1.0', 'requestid': 'b', 'data': OBJECT}            | b | unknown field 'specversion'
            {'specversion': '1.0', 'data': OBJECT, 'data_base64': 'BASE64'}     | a | exactly one
            {'specversion': '1.0', 'data': OBJECT, 'data': OBJECT}              | a | exactly one
            {'specversion': '1.0', 'data_base64': '!'}                          |   | not Base64
            {'schema': null, 'payload': null}                                   |   | 'payload' is null
            {'schema': null, 'payload': '{\\'requestId\\': \\'\\ud800\\'}'}     |   | surrogate
            {'schema': null, 'payload': {'schema': null, 'payload': OBJECT}}    |   | unknown field 'schema'
            {'schema': null, 'payload': OBJECT                                  | a | not valid JSON
            STRING 7                                                            |   | not an object
            """)
    void whatIsAmbiguousOrBrokenIsRefusedWithWhateverIdItHas(String template, String id, String message) {
        BadRecordException refusal = refusal(fill(template, Wire.REQUEST.json(REQUEST)));

        assertThat(refusal).hasMessageContaining(message);
        assertThat(refusal.requestId()).isEqualTo(id);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'type': 'bytes', 'name': 'org.apache.kafka.connect.data.Decimal' | '1234' | bytes or a decimal
            'type': 'int32', 'name': 'org.apache.kafka.connect.data.Date'    | 21945  | without a zone
            'type': 'int64', 'name': 'io.debezium.time.Timestamp'            | 21945  | without a zone
            """)
    void aValueThatConnectHasEncodedIsNotTakenForPlain(String type, String value, String message) {
        String envelope = "{'schema': {'type': 'struct', 'fields': [{'field': 'params', 'type': 'map', 'values': {"
                + type + "}}]}, 'payload': {'requestId': 'a', 'command': 'X', 'params': {'N': " + value + "}}}";

        assertThat(refusal(fill(envelope, new byte[0]))).hasMessageContaining(message);
    }

    @Test
    void avroBehindARegistrysPrefixIsNeverTakenForJson() {
        for (int seed = 0; seed < 1_000; seed++) {
            byte[] value = Wire.REQUEST.registry(new RandomRecords(seed).request(), 7);

            assertThat(Format.detect(value, new RecordHeaders())).isEqualTo(Format.REGISTRY);
        }
    }

    @Test
    void aDamagedWrapperFailsOnlyAsABadRecord() {
        Random random = new Random(1);
        String[] templates = {
            "{'schema': {'fields': [{'field': 'params'}]}, 'payload': STRING}",
            "{'specversion': '1.0', 'id': '1', 'data_base64': 'BASE64'}",
            "PREFIXOBJECT",
            "STRING"
        };
        for (int i = 0; i < 5_000; i++) {
            byte[] whole = fill(templates[i % templates.length], Wire.REQUEST.json(REQUEST));
            byte[] value = Arrays.copyOf(whole, random.nextBoolean() ? whole.length : 1 + random.nextInt(whole.length));
            value[random.nextInt(value.length)] = (byte) random.nextInt();

            assertThat(Wrapper.of(value)).isNotNull();
            Throwable failure = catchThrowable(() -> Wire.REQUEST.read(value));
            assertThat(failure == null || failure instanceof BadRecordException)
                    .as("%s", failure)
                    .isTrue();
        }
    }

    private static BadRecordException refusal(byte[] value) {
        return catchThrowableOfType(BadRecordException.class, () -> Wire.REQUEST.read(value));
    }

    private static byte[] fill(String template, byte[] json) {
        String object = new String(json, UTF_8);
        return template.replace('\'', '"')
                .replace("PREFIX", "\0\0\0\0\7")
                .replace("BASE64", Base64.getEncoder().encodeToString(json))
                .replace("STRING", '"' + object.replace("\"", "\\\"") + '"')
                .replace("OBJECT", object)
                .getBytes(UTF_8);
    }
}
