package io.smoibridge.schemas.registry;

import io.smoibridge.schemas.wire.BadRecordException;
import java.util.HashSet;
import java.util.Set;
import org.apache.avro.Schema;

/** Fetches one writer's schema and those that it refers to. Owned by the thread that fetches. */
final class SchemaDownload {
    private static final int MAX_REFERENCES = 16;
    private static final int FORBIDDEN = 403;

    /** Every registry has this resource, and can say whether it holds such a schema. */
    private static final String ANY_ID = SchemaPointer.BY_ID + Integer.MAX_VALUE;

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
            throw unusable("is not an Avro schema. Send Avro or JSON.");
        }
        for (RegistryDocument reference : document.references()) {
            String subject = reference.text("subject");
            // A reference is in its parent's context unless it names one, and still counts after a soft deletion.
            String next = RegistryHttp.subjectPath(subject.startsWith(":.") ? subject : document.context() + subject)
                    + "/versions/" + reference.integer("version") + "?deleted=true";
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
        RegistryHttp.Answer answer = ask(resource);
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

    /**
     * An older registry has no resource for GUIDs, and says so just as a proxy would. A record must not wait for that
     * for ever, so there a stray answer counts if the registry is seen to be at its URL in between.
     */
    private RegistryHttp.Answer ask(String resource) {
        RegistryHttp.Answer answer = http.get(resource);
        if (answer.isVerdict()) {
            return answer;
        }
        if (resource.startsWith(SchemaPointer.BY_ID) || !http.get(ANY_ID).isMissing()) {
            throw answer.unavailable(resource);
        }
        return http.get(resource);
    }

    private BadRecordException unusable(String why) {
        return new BadRecordException(BadRecordException.Code.MALFORMED, "The record's schema, " + path + ", " + why);
    }
}
