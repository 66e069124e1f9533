package io.smoibridge.codec.catalogue;

/** A catalogue file cannot be used. The message gives the file, the line and the mend. */
public final class CatalogueException extends RuntimeException {
    CatalogueException(String message) {
        super(message);
    }
}
