package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.smoibridge.schemas.Request;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds each JSON Schema to its Avro schema, and to the JSON that is really written. */
class JsonSchemasTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    static Stream<Named<Wire<?>>> wires() {
        return Stream.<Wire<?>>of(Wire.REQUEST, Wire.REPLY, Wire.NOTIFICATION, Wire.DOUBT, Wire.JOURNAL_ENTRY)
                .map(wire -> Named.of(wire.schema().getName(), wire));
    }

    @ParameterizedTest
    @MethodSource("wires")
    void itHasTheFieldsTypesAndSymbolsOfTheAvroSchema(Wire<?> wire) throws IOException {
        JsonNode root = load(wire);

        assertAgree(wire.publishedSchema(), root, root, wire.schema().getName());
    }

    @Test
    void whatIsWrittenIsValid() throws IOException {
        assertValid(Wire.REQUEST, RandomRecords::request);
        assertValid(Wire.REPLY, RandomRecords::reply);
        assertValid(Wire.NOTIFICATION, RandomRecords::notification);
        assertValid(Wire.DOUBT, RandomRecords::doubt);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'amount': 5",
                "'params': {'A': 5.5}",
                "'params': {'A': []}",
                "'params': {'A': {'from': 1}}",
                "'deadline': 1896091200",
                "'deadline': '2030-01-31T12:00:00'"
            })
    void aValidatorCatchesWhatTheBridgeWouldRefuse(String field) throws IOException {
        String request = ("{'requestId': 'a', 'command': 'X', " + field + "}").replace('\'', '"');

        assertThat(validator(Wire.REQUEST).validate(JSON.readTree(request))).isNotEmpty();
        assertThatThrownBy(() -> Wire.REQUEST.read(request.getBytes(UTF_8))).isInstanceOf(BadRecordException.class);
    }

    private static <T> void assertValid(Wire<T> wire, Function<RandomRecords, T> maker) throws IOException {
        JsonSchema validator = validator(wire);
        for (int seed = 0; seed < 100; seed++) {
            assertThat(validator.validate(JSON.readTree(wire.json(maker.apply(new RandomRecords(seed))))))
                    .isEmpty();
        }
    }

    /** Each branch of the Avro type must be a choice in the JSON Schema. That may allow more, such as a null. */
    private static void assertAgree(Schema avro, JsonNode json, JsonNode root, String place) {
        for (Schema branch : avro.isUnion() ? avro.getTypes() : List.of(avro)) {
            String type = jsonType(branch);
            JsonNode choice = choices(json, root).stream()
                    .filter(each -> texts(each.get("type")).contains(type))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError(place + " lacks the type " + type));
            switch (branch.getType()) {
                case RECORD -> assertSameFields(branch, choice, root, place);
                case ENUM -> assertThat(texts(choice.path("enum"))).as(place).isEqualTo(branch.getEnumSymbols());
                case MAP -> assertAgree(branch.getValueType(), choice.path("additionalProperties"), root, place + ".*");
                case ARRAY -> assertAgree(branch.getElementType(), choice.path("items"), root, place + "[]");
                default -> {}
            }
        }
    }

    private static void assertSameFields(Schema record, JsonNode json, JsonNode root, String place) {
        List<Schema.Field> fields = record.getFields();
        assertThat(json.path("properties").fieldNames())
                .toIterable()
                .as(place)
                .containsExactlyElementsOf(
                        fields.stream().map(Schema.Field::name).toList());
        assertThat(texts(json.path("required")))
                .as(place + "'s required fields")
                .isEqualTo(fields.stream()
                        .filter(field -> !field.hasDefaultValue())
                        .map(Schema.Field::name)
                        .toList());
        for (Schema.Field field : fields) {
            assertAgree(field.schema(), json.get("properties").get(field.name()), root, place + "." + field.name());
        }
    }

    private static String jsonType(Schema avro) {
        return switch (avro.getType()) {
            case INT, LONG -> avro.getLogicalType() == null ? "integer" : "string";
            case ENUM -> "string";
            case RECORD, MAP -> "object";
            default -> avro.getType().getName();
        };
    }

    private static List<JsonNode> choices(JsonNode json, JsonNode root) {
        if (json.has("$ref")) {
            return choices(root.at(json.get("$ref").asText().substring(1)), root);
        }
        List<JsonNode> choices = new ArrayList<>();
        json.path("oneOf").forEach(each -> choices.addAll(choices(each, root)));
        return json.has("type") ? List.of(json) : choices;
    }

    private static List<String> texts(JsonNode textOrArray) {
        List<String> texts = new ArrayList<>();
        textOrArray.forEach(each -> texts.add(each.asText()));
        return textOrArray.isTextual() ? List.of(textOrArray.asText()) : texts;
    }

    private static JsonSchema validator(Wire<?> wire) throws IOException {
        return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(load(wire));
    }

    private static JsonNode load(Wire<?> wire) throws IOException {
        try (InputStream text =
                Request.class.getResourceAsStream("json/" + wire.schema().getName() + ".schema.json")) {
            return JSON.readTree(text);
        }
    }
}
