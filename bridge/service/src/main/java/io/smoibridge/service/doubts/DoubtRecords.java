package io.smoibridge.service.doubts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Entry;
import java.time.Instant;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Makes the records of the doubts topic. */
public record DoubtRecords(String topic, Encoding encoding) {

    /** If keyed by offset, its key is {@code topic/partition@offset/requestId}, and not that of {@link DoubtKeys}. */
    public ProducerRecord<byte[], byte[]> opening(Entry.Claim claim, Reply unknown, boolean keyedByOffset) {
        return record(doubt(claim, unknown), keyedByOffset);
    }

    /** With the verdict of a late ACK. */
    public ProducerRecord<byte[], byte[]> closing(Entry.Claim claim, Reply unknown, Reply truth, Instant now) {
        Doubt doubt = doubt(claim, unknown);
        doubt.setState(truth.getStatus() == Status.FAILED ? DoubtState.NOT_APPLIED : DoubtState.APPLIED);
        doubt.setResolvedAt(now);
        doubt.setResolvedBy("late ACK");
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
