package io.smoibridge.service.ledger;

/** The cache has failed. The ledger in Kafka and the state in memory are sound, so the bridge can still drain. */
public final class CacheException extends LedgerException {

    private final boolean damaged;

    private CacheException(String message, boolean damaged) {
        super(message);
        this.damaged = damaged;
    }

    public static CacheException damage(String detail) {
        return new CacheException("The ledger cache is damaged and will be rebuilt from Kafka: " + detail, true);
    }

    public static CacheException ofHost(String message) {
        return new CacheException(message, false);
    }

    /** If so, restoring the partition rebuilds its cache. Otherwise the disk or the memory needs an operator. */
    public boolean damaged() {
        return damaged;
    }
}
