package io.smoibridge.service.doubts;

import io.smoibridge.schemas.Reply;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.Time;
import java.util.UUID;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Stages the records that open a doubt, and those with which a late ACK closes one. */
public record DoubtRecorder(DoubtRecords records, KeysInDoubt keys, Time time, BridgeMetrics metrics) {

    private static final Logger LOG = LoggerFactory.getLogger(DoubtRecorder.class);

    public void open(Outbox outbox, Entry.Claim claim, Reply unknown) {
        String cause = unknown.getError().getCode();
        ProducerRecord<byte[], byte[]> opening = records.opening(claim, unknown, DoubtRecords.isKeyedByOffset(claim));
        keys.openedHere(
                UUID.nameUUIDFromBytes(opening.key()),
                KeysInDoubt.nameOf(unknown.getSource().getTopic(), claim.key()));
        outbox.add(opening);
        outbox.afterCommit(ownedAt -> {
            metrics.doubtOpened();
            note(claim, "{} ended UNKNOWN (" + cause + ") and is now in doubt");
        });
    }

    public void close(Outbox outbox, Entry.Claim claim, Reply unknown, Reply truth) {
        ProducerRecord<byte[], byte[]> closing = records.closing(claim, unknown, truth, time.now());
        keys.closedHere(UUID.nameUUIDFromBytes(closing.key()));
        outbox.add(closing);
        outbox.afterCommit(ownedAt -> {
            metrics.lateAck();
            note(claim, "A late ACK settled the doubt about {}: " + truth.getStatus());
        });
    }

    /** Logs under the request's id, with the command in place of the message's {@code {}}. */
    public static void note(Entry.Claim claim, String message) {
        try (MDC.MDCCloseable id = MDC.putCloseable("requestId", claim.requestId())) {
            LOG.info(message, claim.command());
        }
    }
}
