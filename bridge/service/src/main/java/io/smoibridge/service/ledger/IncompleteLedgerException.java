package io.smoibridge.service.ledger;

import org.apache.kafka.common.KafkaException;

/**
 * A ledger partition has a {@link Flaw}, so its requests are not served. It is read again and again, since a broker that was
 * deposed as leader gives the same picture for a while.
 */
public final class IncompleteLedgerException extends KafkaException {

    IncompleteLedgerException(String message) {
        super(message);
    }
}
