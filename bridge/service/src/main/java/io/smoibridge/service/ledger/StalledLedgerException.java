package io.smoibridge.service.ledger;

import org.apache.kafka.common.KafkaException;

/** A takeover has waited in vain for a transaction to end. A broker can leave one open that it has confirmed. */
public final class StalledLedgerException extends KafkaException {

    StalledLedgerException(String symptom) {
        super(symptom + ". Kafka is away, or a transaction has not ended. If that lasts, `smoi-bridge recover` finds"
                + " and ends one that hangs");
    }
}
