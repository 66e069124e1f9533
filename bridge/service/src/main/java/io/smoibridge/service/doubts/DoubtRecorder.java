package io.smoibridge.service.doubts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.Stamp;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.time.Time;
import java.time.Instant;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Stages the records that open a doubt, and those with which a late ACK closes one. */
public record DoubtRecorder(String topic, Encoding encoding, Time time, BridgeMetrics metrics) {

    private static final Logger LOG = LoggerFactory.getLogger(DoubtRecorder.class);

    public void open(Outbox outbox, Entry.Claim claim, Reply unknown) {
        String cause = unknown.getError().getCode();
        outbox.add(opening(claim, unknown, wasForwarded(claim)));
        outbox.afterCommit(ownedAt -> {
            metrics.doubtOpened();
            note(claim, "{} ended UNKNOWN (" + cause + ") and is now in doubt");
        });
    }

    /**
     * The record that opens a doubt, which is neither sent, counted nor logged here.
     *
     * @param keyedByOffset whether its key is {@code topic/partition@offset/requestId}, and not that of {@link DoubtKeys}
     */
    public ProducerRecord<byte[], byte[]> opening(Entry.Claim claim, Reply unknown, boolean keyedByOffset) {
        return record(doubt(claim, unknown.getSource(), unknown.getError().getCode()), keyedByOffset);
    }

    public void close(Outbox outbox, Entry.Claim claim, Reply unknown, Reply truth) {
        Doubt doubt = doubt(claim, unknown.getSource(), unknown.getError().getCode());
        doubt.setState(truth.getStatus() == Status.FAILED ? DoubtState.NOT_APPLIED : DoubtState.APPLIED);
        doubt.setResolvedAt(time.now());
        doubt.setResolvedBy("late ACK");
        doubt.setNote(truth.getStatus() + ", RETN=" + truth.getRetn());
        outbox.add(record(doubt, wasForwarded(claim)));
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

    private static Doubt doubt(Entry.Claim claim, Source source, String cause) {
        Instant sentAt = Instant.ofEpochMilli(claim.stamp().claimedAt());
        return new Doubt(
                claim.requestId(),
                source,
                claim.key(),
                claim.command(),
                claim.sent(),
                sentAt,
                cause,
                DoubtState.OPEN,
                null,
                null,
                null);
    }

    /** A ledger holds an id once, but one partition can forward the same id to the ledgers of several keys. */
    private static boolean wasForwarded(Entry.Claim claim) {
        return claim.stamp().origin() != Stamp.HERE;
    }

    private ProducerRecord<byte[], byte[]> record(Doubt doubt, boolean keyedByOffset) {
        Source source = doubt.getSource();
        byte[] key = keyedByOffset
                ? (Sources.place(source) + "/" + doubt.getRequestId()).getBytes(UTF_8)
                : DoubtKeys.of(source.getTopic(), source.getPartition(), doubt.getRequestId());
        return new ProducerRecord<>(topic, key, encoding.write(Wire.DOUBT, doubt));
    }
}
