package io.smoibridge.service.ledger;

import org.apache.kafka.common.KafkaException;

/**
 * A takeover has waited in vain for a transaction to end. A broker can leave one open that it has confirmed, and the writes
 * that it claims have then been sent.
 */
public final class StalledLedgerException extends KafkaException {

    StalledLedgerException(String symptom) {
        super(symptom + ". Kafka is away, or a transaction has not ended. Aborting one by hand can run writes twice,"
                + " so first see 'A transaction that hangs' in docs/operations.md");
    }
}
