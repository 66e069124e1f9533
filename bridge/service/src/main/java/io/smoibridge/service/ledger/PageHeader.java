package io.smoibridge.service.ledger;

import java.nio.ByteBuffer;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The record header that names the ledger which a page was written to, so that a copy of the page is known as one. It is outside
 * the page, where releases before 1.2.0 ignore it. Their pages have none.
 *
 * @param writtenAt in epoch milliseconds, as in the commit that names the page
 * @param firstRead for a recovery's last page, the offset of the first page that it found. Otherwise 0.
 */
public record PageHeader(Uuid ledgerId, long writtenAt, Kind kind, long firstRead) {

    /** Who wrote the page. The order is stored. */
    public enum Kind {
        /** The partition's owner. */
        SERVING,

        /** A recovery that has more to write. */
        RECOVERING,

        /** A recovery, as its last page. It has made up for whatever it found foreign or missing. */
        RECOVERED
    }

    private static final String NAME = "smoi-page";

    /** Later versions keep these fields and may add more. */
    private static final byte VERSION = 1;

    private static final int BYTES = 2 + 4 * Long.BYTES;

    ProducerRecord<byte[], byte[]> record(TopicPartition ledger, byte[] page) {
        byte[] value = ByteBuffer.allocate(BYTES)
                .put(VERSION)
                .put((byte) List.of(Kind.values()).indexOf(kind))
                .putLong(ledgerId.getMostSignificantBits())
                .putLong(ledgerId.getLeastSignificantBits())
                .putLong(writtenAt)
                .putLong(firstRead)
                .array();
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(ledger.topic(), ledger.partition(), null, page);
        record.headers().add(NAME, value);
        return record;
    }

    static @Nullable PageHeader of(Headers headers) {
        Header header = headers.lastHeader(NAME);
        if (header == null) {
            return null;
        }
        byte[] value = header.value();
        if (value == null || value.length < BYTES || value[1] < 0 || value[1] >= Kind.values().length) {
            throw new LedgerException(
                    "The header of a ledger record cannot be read; another program or a later release wrote it");
        }
        ByteBuffer fields = ByteBuffer.wrap(value, 2, BYTES - 2);
        return new PageHeader(
                new Uuid(fields.getLong(), fields.getLong()),
                fields.getLong(),
                Kind.values()[value[1]],
                fields.getLong());
    }
}
