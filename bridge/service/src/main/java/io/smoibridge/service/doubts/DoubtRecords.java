package io.smoibridge.service.doubts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Entry;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Makes the records of the doubts topic. */
public record DoubtRecords(String topic, Encoding encoding) {

    static final String BY_LATE_ACK = "late ACK";

    /** As {@code resolvedBy} shows a verdict from a question to the log. */
    static final String BY_SMP_LOG = "SMP log";

    public static final String BY_RECONCILE = "reconcile";

    /** Of a doubt that is settled. */
    public static Basis basisOf(Doubt settled) {
        return BY_LATE_ACK.equals(settled.getResolvedBy())
                ? Basis.LATE_ACK
                : List.of(BY_SMP_LOG, BY_RECONCILE).contains(requireNonNullElse(settled.getResolvedBy(), ""))
                        ? Basis.SMP_LOG
                        : Basis.OPERATOR;
    }

    /** If keyed by offset, its key is {@code topic/partition@offset/requestId}, and not that of {@link DoubtKeys}. */
    public ProducerRecord<byte[], byte[]> opening(Entry.Claim claim, Reply unknown, boolean keyedByOffset) {
        return record(doubt(claim, unknown), keyedByOffset);
    }

    /** With the verdict of a late ACK. */
    public ProducerRecord<byte[], byte[]> closing(Entry.Claim claim, Reply unknown, Reply truth, Instant now) {
        Doubt doubt = doubt(claim, unknown);
        doubt.setState(truth.getStatus() == Status.FAILED ? DoubtState.NOT_APPLIED : DoubtState.APPLIED);
        doubt.setResolvedAt(now);
        doubt.setResolvedBy(BY_LATE_ACK);
        doubt.setNote(truth.getStatus() + ", RETN=" + truth.getRetn());
        return record(doubt, isKeyedByOffset(claim));
    }

    /** A ledger holds an id once, but one partition can forward the same id to the ledgers of several keys. */
    public static boolean isKeyedByOffset(Entry.Claim claim) {
        return claim.stamp().origin() != ClaimMetadata.HERE;
    }

    private static Doubt doubt(Entry.Claim claim, Reply unknown) {
        return new Doubt(
                claim.requestId(),
                unknown.getSource(),
                claim.key(),
                claim.command(),
                claim.sent(),
                Instant.ofEpochMilli(claim.stamp().claimedAt()),
                unknown.getError().getCode(),
                DoubtState.OPEN,
                null,
                null,
                null);
    }

    private ProducerRecord<byte[], byte[]> record(Doubt doubt, boolean keyedByOffset) {
        Source source = doubt.getSource();
        byte[] key = keyedByOffset
                ? (Sources.place(source) + "/" + doubt.getRequestId()).getBytes(UTF_8)
                : DoubtKeys.of(source.getTopic(), source.getPartition(), doubt.getRequestId());
        return new ProducerRecord<>(topic, key, encoding.write(Wire.DOUBT, doubt));
    }
}
