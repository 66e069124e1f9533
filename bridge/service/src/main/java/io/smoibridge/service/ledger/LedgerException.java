package io.smoibridge.service.ledger;

/** The ledger or its cache cannot be trusted, so the bridge must stop. The message is for the operator. */
public sealed class LedgerException extends RuntimeException permits CacheException {

    LedgerException(String message) {
        super(message);
    }

    LedgerException(String message, Throwable cause) {
        super(message + ": " + cause.getMessage(), cause);
    }
}
