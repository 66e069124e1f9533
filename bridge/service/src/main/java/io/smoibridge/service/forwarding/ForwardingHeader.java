package io.smoibridge.service.forwarding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * The header of a forwarded copy: a version, the origin, the partition count, and a seal over these and the record. A
 * header that a caller made up or passed on fails the seal, and its record is taken as the caller's own. Otherwise a
 * write could skip an old home that knows it. Owned by the pipeline thread.
 */
final class ForwardingHeader {

    static final String NAME = "smoi-forwarded";

    /**
     * A byte of flags, and the beginning of the seal that they belong to. It is a header of its own, since 1.1.0 would take a copy
     * with another version for a caller's record. That release passes it on unchanged, and then it matches no seal.
     */
    private static final String NOTES = "smoi-forwarded-notes";

    private static final int NOTES_SEAL_BYTES = 4;
    private static final int ID_TAKEN = 1;
    private static final int QUOTED_HOME = 2;

    private static final byte VERSION = 1;
    private static final int FIELD_BYTES = 1 + 2 * Integer.BYTES + 3 * Long.BYTES;
    private static final int SEAL_BYTES = 12;

    private final Uuid ledgerId;
    private @Nullable Mac mac;

    /** @param ledgerId keys the seal, since all instances know it and a caller has no reason to */
    ForwardingHeader(Uuid ledgerId) {
        this.ledgerId = ledgerId;
    }

    /** The copy is dated now, since a topic may refuse or soon delete a record with the original's date. */
    ProducerRecord<byte[], byte[]> copy(
            ConsumerRecord<byte[], byte[]> record, HomePartitioner.Hop hop, boolean idTaken, long now) {
        int home = hop.partition();
        // 1.1.0 runs a copy where its count has sent it. With one less, it goes on to the home that it knows.
        int count = hop.quoted() ? hop.count() - 1 : hop.count();
        ByteBuffer value = ByteBuffer.allocate(FIELD_BYTES + SEAL_BYTES)
                .put(VERSION)
                .putInt(record.partition())
                .putLong(record.offset())
                .putLong(record.timestamp())
                .putInt(count)
                .putLong(now);
        value.put(seal(value.array(), home, record), 0, SEAL_BYTES);
        ProducerRecord<byte[], byte[]> copy =
                new ProducerRecord<>(record.topic(), home, now, record.key(), record.value(), record.headers());
        copy.headers().remove(NAME).remove(NOTES).add(NAME, value.array());
        int flags = (idTaken ? ID_TAKEN : 0) | (hop.quoted() ? QUOTED_HOME : 0);
        if (flags != 0) {
            copy.headers()
                    .add(
                            NOTES,
                            ByteBuffer.allocate(1 + NOTES_SEAL_BYTES)
                                    .put((byte) flags)
                                    .put(value.array(), FIELD_BYTES, NOTES_SEAL_BYTES)
                                    .array());
        }
        return copy;
    }

    /** The record itself, unless it is a copy that a bridge sent to this partition. */
    ConsumerRecord<byte[], byte[]> open(ConsumerRecord<byte[], byte[]> record) {
        ConsumerRecord<byte[], byte[]> original = openUnchecked(record);
        if (!(original instanceof ForwardedRecord)) {
            return record;
        }
        byte[] value = record.headers().lastHeader(NAME).value();
        byte[] seal = seal(value, record.partition(), record);
        return Arrays.equals(seal, 0, SEAL_BYTES, value, FIELD_BYTES, value.length) ? original : record;
    }

    /** The same without the seal's check, which the copies in a mirrored topic fail. Nothing may be sent on its word. */
    static ConsumerRecord<byte[], byte[]> openUnchecked(ConsumerRecord<byte[], byte[]> record) {
        Header header = record.headers().lastHeader(NAME);
        byte[] value = header == null ? null : header.value();
        if (value == null
                || value.length != FIELD_BYTES + SEAL_BYTES
                || value[0] != VERSION
                || record.key() == null
                || record.value() == null) {
            return record;
        }
        ByteBuffer fields = ByteBuffer.wrap(value, 1, FIELD_BYTES - 1);
        int flags = flags(record, value);
        boolean quoted = (flags & QUOTED_HOME) != 0;
        ForwardedRecord original = new ForwardedRecord(
                record,
                fields.getInt(),
                fields.getLong(),
                fields.getLong(),
                fields.getInt() + (quoted ? 1 : 0),
                (flags & ID_TAKEN) != 0);
        // A tool that produces the copy once more gives it a new date.
        boolean sentByBridge =
                record.timestampType() == TimestampType.LOG_APPEND_TIME || record.timestamp() == fields.getLong();
        return sentByBridge ? original : record;
    }

    private static int flags(ConsumerRecord<byte[], byte[]> record, byte[] sealed) {
        Header header = record.headers().lastHeader(NOTES);
        byte[] notes = header == null ? null : header.value();
        return notes != null
                        && Arrays.equals(
                                notes,
                                Math.min(1, notes.length),
                                notes.length,
                                sealed,
                                FIELD_BYTES,
                                FIELD_BYTES + NOTES_SEAL_BYTES)
                ? notes[0]
                : 0;
    }

    private byte[] seal(byte[] fields, int home, ConsumerRecord<byte[], byte[]> record) {
        Mac hmac = mac();
        hmac.update(fields, 0, FIELD_BYTES);
        hmac.update(ByteBuffer.allocate(2 * Integer.BYTES)
                .putInt(home)
                .putInt(record.key().length)
                .array());
        hmac.update(record.key());
        return hmac.doFinal(record.value());
    }

    private Mac mac() {
        if (mac == null) {
            try {
                mac = Mac.getInstance("HmacSHA256");
                mac.init(new SecretKeySpec(ledgerId.toString().getBytes(UTF_8), "HmacSHA256"));
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("Every JDK has HmacSHA256", e);
            }
        }
        return mac;
    }
}
