package io.smoibridge.schemas.registry;

/** The registry neither has our schema under a subject nor takes it. Only its operator can change that. */
public final class SchemaNotRegisteredException extends RuntimeException {
    SchemaNotRegisteredException(String message) {
        super(message, null, false, false);
    }
}
