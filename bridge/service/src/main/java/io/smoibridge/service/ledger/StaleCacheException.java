package io.smoibridge.service.ledger;

/** The ledger does not have the page that the cache ends on, so the cache proves nothing. */
final class StaleCacheException extends RuntimeException {

    StaleCacheException() {
        super(null, null, false, false);
    }
}
