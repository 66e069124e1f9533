package io.smoibridge.schemas.registry;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;

/** The fields that we use of a registry's JSON, whichever resource it describes. */
record RegistryDocument(Map<String, String> scalars, List<RegistryDocument> references) {
    private static final JsonFactory JSON = new JsonFactory();

    static String ofSchema(Schema schema) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            json.writeStringField("schema", schema.toString());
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

    boolean isAvro() {
        return scalars.getOrDefault("schemaType", "AVRO").equals("AVRO");
    }

    /** Most likely a proxy's page, which is no reason to refuse a record. */
    private static RegistryUnavailableException notARegistry(String fault) {
        return new RegistryUnavailableException(
                "The schema registry's answer " + fault + ". Check that its URL leads to a Confluent-compatible API.");
    }
}
