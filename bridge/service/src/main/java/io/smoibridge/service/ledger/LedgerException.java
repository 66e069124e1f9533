package io.smoibridge.service.ledger;

/** The ledger or its cache cannot be trusted, so the bridge must stop. The message is for the operator. */
public final class LedgerException extends RuntimeException {

    LedgerException(String message) {
        super(message);
    }

    LedgerException(String message, Throwable cause) {
        super(message + ": " + cause.getMessage(), cause);
    }
}
