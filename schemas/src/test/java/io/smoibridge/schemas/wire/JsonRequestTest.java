package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Samples;
import io.smoibridge.schemas.wire.BadRecordException.Code;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonRequestTest {
    private static final String CLEAN = """
            {"requestId": "a", "command": "MODI PPS BALANCE", "params": {"COMMENT": "充值", "INCRMENT": 500}}""";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void anyUnicodeEncodingIsReadWithOrWithoutAMark(String charset) {
        for (String mark : List.of("", "\r\n", " ", Character.toString(0xFEFF))) {
            byte[] value = (mark + CLEAN + "\r\n").getBytes(Charset.forName(charset));

            assertThat(Format.detect(value, new RecordHeaders())).isEqualTo(Format.JSON);
            assertThat(Wire.REQUEST.read(value).getParams()).isEqualTo(Map.of("COMMENT", "充值", "INCRMENT", 500L));
        }
    }

    @Test
    void caseSpacingOrderAndNullsMakeNoDifference() {
        Request loose = read("""
                {
                  "Params": {" comment ": "充值", "Incr Ment": 500, "FLAG": null},
                  "deadline": null, "stream": "False",
                  "command": " modi\\tpps   Balance ", "RequestID": "a"
                }""");

        assertThat(loose).isEqualTo(read(CLEAN));
    }

    @ParameterizedTest
    @ValueSource(chars = {0xA0, 0x3000, 0x201C})
    void whatAWordProcessorPutsForABlankOrAQuoteIsNamed(char pasted) {
        assertThat(refusal(CLEAN.replace(' ', pasted).getBytes(UTF_8)))
                .hasMessageContaining("curly quotes or no-break spaces");
        assertThat(refusal(CLEAN.replace('}', ',').getBytes(UTF_8))).hasMessageNotContaining("curly");
    }

    @Test
    void aNumericIdBecomesItsDigits() {
        assertThat(read("{\"requestId\": 4711, \"command\": \"X\"}").getRequestId())
                .isEqualTo("4711");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"2030-01-31T12:00:00Z\"",
                "\"2030-01-31t12:00z\"",
                "\"2030-01-31 20:00:00+08:00\"",
                "\"2030-01-31T17:30:00.000900+0530\"",
                "\"2030-01-31T11:00:00-01\"",
                "1896091200000",
                "\"1896091200000\""
            })
    void aDeadlineIsIso8601OrEpochMilliseconds(String deadline) {
        assertThat(read(withIdLast("\"deadline\": " + deadline)).getDeadline()).isEqualTo(Samples.NOON);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "dedline": 1                                   | unknown field 'dedline'
            "dedline": null                                | unknown field 'dedline'
            "stream": true, "Stream": false                | 'stream' twice
            "stream": 1                                    | 'stream' is a number
            "deadline": 1896091200                         | 'deadline' looks like epoch seconds
            "deadline": "1896091200"                       | 'deadline' looks like epoch seconds
            "deadline": 1896091200000000                   | microseconds
            "deadline": 1797707438.304285350               | disable SerializationFeature.WRITE_DATES_AS_TIMESTAMPS
            "deadline": [2030, 1, 31, 12, 0]               | Jackson 2 writes a LocalDateTime so
            "deadline": 30000                              | 'deadline' looks like a duration
            "deadline": "2030-01-31T12:00:00"              | 'deadline' is not a date and time with a zone
            "deadline": "2030-02-30T12:00:00Z"             | 'deadline' is not a date
            "params": []                                   | 'params' is a list
            "params": {"PIN": 998877.0}                    | PIN holds a number with a fraction
            "params": {"PIN": 998877e2}                    | PIN holds a number with a fraction or an exponent
            "params": {"PIN": 99887700000000000000}        | PIN holds a number that does not fit
            "params": {"PIN": true}                        | PIN holds a boolean
            "params": {"PIN": "998877\\ud800"}             | PIN holds half a surrogate pair
            "params": {"PIN": 998877, "PIN": 1}            | PIN is given twice
            "params": {"PIN": null, " pin": 998877}        | PIN is given twice
            "params": {"PIN": []}                          | PIN is an empty list
            "params": {"PIN": [998877, null]}              | PIN holds null
            "params": {"PIN": [[998877]]}                  | PIN holds a list
            "params": {"PIN": {"from": 998877}}            | PIN lacks an end
            "params": {"PIN": {"from": 1, "to": 2, "TO": 3}} | 'to' twice
            "params": {"PIN": {"string": "998877"}}        | unknown field 'string'
            "params": {"PIN=998877": 1}                    | 'PIN...' has no valid name
            "params": {"MſISDN": 1}                        | has no valid name
            "params": {"A\\nB!": 1}                        | 'A?B!'
            """)
    void aWrongFieldIsRefusedByNameWithoutItsValue(String field, String message) {
        BadRecordException refusal = refusal(withIdLast(field).getBytes(UTF_8));

        assertThat(refusal).hasMessageContaining(message).hasMessageNotContaining("998877");
        assertThat(refusal.code()).isEqualTo(Code.INVALID);
        assertThat(refusal.requestId()).isEqualTo("a");
        assertThat(refusal.command()).isEqualTo("DISP PPS X");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"command": "X"}                                       | 'requestId' is missing
            {"requestId": " ", "command": "X"}                     | 'requestId' is empty
            {"requestId": "\\udc00", "command": "X"}               | 'requestId' holds half
            {"requestId": "a"}                                     | 'command' is missing
            {"requestId": "a", "command": "X:PIN=998877"}          | put the parameters in 'params'
            {"requestId": "a", "params": {"PIN": 998877,000}}      | near 'PIN'
            {"requestId": "a", "params": {"PIN": 0998877}}         | near 'PIN'
            {"requestId": "a", "params": {"PIN": x998877}}         | not valid JSON at line 1
            {"requestId": "a", "params": {"PIN": [998877           | not valid JSON
            {"requestId": "a", "command": "X"} {}                  | trailing content
            [{"requestId": "a", "command": "X"}]                   | not an object
            ``                                                     | empty
            """)
    void aBrokenRecordIsRefusedWithItsCause(String json, String message) {
        BadRecordException refusal = refusal(json.getBytes(UTF_8));

        assertThat(refusal).hasMessageContaining(message).hasMessageNotContaining("998877");
        assertThat(String.valueOf(refusal.command())).doesNotContain("998877");
    }

    @ParameterizedTest
    @ValueSource(strings = {"e9", "c0a2", "eda080", "b3e4d6b5", "f4908080"})
    void bytesThatAreNotUtf8AreRefused(String hex) {
        String text = new String(HexFormat.of().parseHex(hex), ISO_8859_1);
        BadRecordException refusal =
                refusal(withIdLast("\"params\": {\"C\": \"" + text + "\"}").getBytes(ISO_8859_1));

        assertThat(refusal).hasMessageContaining("not valid UTF-8");
        assertThat(refusal.code()).isEqualTo(Code.MALFORMED);
        assertThat(refusal.requestId()).isEqualTo("a");
    }

    @Test
    void anIdIsMeasuredInBytes() {
        String request = "{\"command\": \"X\", \"requestId\": \"" + "é".repeat(128);

        assertThat(read(request + "\"}").getRequestId()).hasSize(128);
        assertThat(refusal((request + "x\"}").getBytes(UTF_8))).hasMessageContaining("longer than 256 bytes");
    }

    static Stream<String> pastALimit() {
        return Stream.of(
                "\"params\": {\"C\": \"" + "x".repeat(RequestLimits.MAX_BYTES) + "\"}",
                "\"params\": " + "[".repeat(500) + "]".repeat(500),
                IntStream.rangeClosed(0, RequestLimits.MAX_PARAMS)
                        .mapToObj(i -> "\"P" + i + "\": 1")
                        .collect(Collectors.joining(",", "\"params\": {", "}")));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("pastALimit")
    void aRecordPastALimitIsTooLargeAndKeepsItsId(String field) {
        BadRecordException refusal = refusal(withIdLast(field).getBytes(UTF_8));

        assertThat(refusal.code()).isEqualTo(Code.TOO_LARGE);
        assertThat(refusal.requestId()).isEqualTo("a");
    }

    private static String withIdLast(String field) {
        return "{" + field + ", \"command\": \"disp pps x\", \"requestId\": \"a\"}";
    }

    private static Request read(String json) {
        return Wire.REQUEST.read(json.getBytes(UTF_8));
    }

    private static BadRecordException refusal(byte[] value) {
        return catchThrowableOfType(BadRecordException.class, () -> Wire.REQUEST.read(value));
    }
}
