package io.smoibridge.harness.bench;

/** Who serves the requests. */
public enum Contender {
    BRIDGE("bridge"),
    PEER_REACTOR("peerReactor"),
    PEER_TRANSACTIONAL("peerTransactional"),
    KAFKA_LOOP("kafkaLoop");

    private final String label;

    Contender(String label) {
        this.label = label;
    }

    /** Its name on the command line and in the results. */
    @Override
    public String toString() {
        return label;
    }
}
