package io.smoibridge.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.smoibridge.schemas.Request;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The fields that we use of a registry's JSON, whichever resource it describes. */
record RegistryDocument(Map<String, String> scalars, List<RegistryDocument> references) {
    private static final JsonFactory JSON = new JsonFactory();

    static String ofSchema(Schema schema) {
        return of(null, schema.toString());
    }

    /** The JSON Schema that is published beside this Avro schema. */
    static String ofJsonSchema(Schema avro) {
        String file = "json/" + avro.getName() + ".schema.json";
        try (InputStream text = Request.class.getResourceAsStream(file)) {
            return of("JSON", new String(Objects.requireNonNull(text, file).readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String of(@Nullable String type, String definition) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            if (type != null) {
                json.writeStringField("schemaType", type);
            }
            json.writeStringField("schema", definition);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    static RegistryDocument parse(byte[] body) {
        try (JsonParser json = JSON.createParser(body)) {
            json.nextToken();
            return read(json);
        } catch (IOException e) {
            throw notARegistry("is not JSON");
        }
    }

    /** Empty if the body is not a registry's error. */
    static String errorCode(byte[] body) {
        try {
            return parse(body).scalars.getOrDefault("error_code", "");
        } catch (RegistryUnavailableException notJson) {
            return "";
        }
    }

    private static RegistryDocument read(JsonParser json) throws IOException {
        RegistryDocument document = new RegistryDocument(new HashMap<>(), new ArrayList<>());
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            JsonToken token = json.nextToken();
            if (token == JsonToken.START_ARRAY && name.equals("references")) {
                while (json.nextToken() == JsonToken.START_OBJECT) {
                    document.references.add(read(json));
                }
            } else if (token.isScalarValue() && token != JsonToken.VALUE_NULL) {
                document.scalars.put(name, json.getText());
            } else {
                json.skipChildren();
            }
        }
        return document;
    }

    String text(String name) {
        String value = scalars.get(name);
        if (value == null) {
            throw notARegistry("lacks '" + name + "'");
        }
        return value;
    }

    int integer(String name) {
        try {
            return Integer.parseInt(text(name));
        } catch (NumberFormatException e) {
            throw notARegistry("has no number in '" + name + "'");
        }
    }

    /** The prefix of this schema's subject that names its context, such as {@code :.billing:}, or empty. */
    String context() {
        String subject = scalars.getOrDefault("subject", "");
        return subject.startsWith(":.") ? subject.substring(0, subject.indexOf(':', 1) + 1) : "";
    }

    boolean isAvro() {
        return scalars.getOrDefault("schemaType", "AVRO").equals("AVRO");
    }

    /** Most likely a proxy's page, which is no reason to refuse a record. */
    private static RegistryUnavailableException notARegistry(String fault) {
        return new RegistryUnavailableException(
                "The schema registry's answer " + fault + ". Check that its URL leads to a Confluent-compatible API.");
    }
}
