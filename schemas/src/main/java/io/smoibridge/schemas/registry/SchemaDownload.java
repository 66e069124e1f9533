package io.smoibridge.schemas.registry;

import io.smoibridge.schemas.wire.BadRecordException;
import java.util.HashSet;
import java.util.Set;
import org.apache.avro.Schema;

/** Fetches one writer's schema and those that it refers to. Owned by the thread that fetches. */
final class SchemaDownload {
    private static final int MAX_REFERENCES = 16;
    private static final int FORBIDDEN = 403;

    private final RegistryHttp http;
    private final String path;
    private final Schema.Parser parser = new Schema.Parser().setValidateDefaults(false);
    private final Set<String> references = new HashSet<>();

    private SchemaDownload(RegistryHttp http, String path) {
        this.http = http;
        this.path = path;
    }

    static Schema fetch(RegistryHttp http, String path) {
        return new SchemaDownload(http, path).load(path);
    }

    private Schema load(String resource) {
        RegistryDocument document = download(resource);
        if (!document.isAvro()) {
            throw unusable("is not an Avro schema. Send Avro, or plain JSON without framing.");
        }
        for (RegistryDocument reference : document.references()) {
            String next =
                    RegistryHttp.subjectPath(reference.text("subject")) + "/versions/" + reference.integer("version");
            if (references.add(next)) {
                if (references.size() > MAX_REFERENCES) {
                    throw unusable("refers to more than " + MAX_REFERENCES + " others. Register it in one piece.");
                }
                load(next);
            }
        }
        String definition = document.text("schema");
        try {
            return parser.parse(definition);
        } catch (RuntimeException | StackOverflowError e) {
            throw unusable("is not a valid Avro schema. Register a valid one.");
        }
    }

    private RegistryDocument download(String resource) {
        RegistryHttp.Answer answer = http.get(resource);
        if (answer.status() == FORBIDDEN) {
            throw new RegistryUnavailableException("The schema registry answered HTTP 403 for " + resource
                    + ". Give its user the right to read schemas.");
        }
        if (!answer.isSuccess()) {
            throw unusable("is not in the registry (HTTP " + answer.status()
                    + "). Register it in the registry that the reader uses.");
        }
        return RegistryDocument.parse(answer.body()
                .orElseThrow(
                        () -> unusable("is larger than " + BoundedBody.MAX_BYTES + " bytes. Register a smaller one.")));
    }

    private BadRecordException unusable(String why) {
        return new BadRecordException(BadRecordException.Code.MALFORMED, "The record's schema, " + path + ", " + why);
    }
}
