package io.smoibridge.schemas.registry;

/** The registry gave no usable answer. That says nothing about the record, so try again later. */
public final class RegistryUnavailableException extends RuntimeException {
    RegistryUnavailableException(String message) {
        super(message, null, false, false);
    }
}
