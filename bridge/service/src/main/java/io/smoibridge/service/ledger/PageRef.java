package io.smoibridge.service.ledger;

import java.util.zip.CRC32C;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Names one page by its content as well as by its offset. After Kafka has gone back in time, another page has that offset.
 *
 * @param writtenAt as in its {@link PageHeader}, or else the record's timestamp
 */
public record PageRef(long offset, long writtenAt, int checksum) {

    public static final PageRef NONE = new PageRef(-1, 0, 0);

    static PageRef of(ConsumerRecord<byte[], byte[]> record) {
        PageHeader header = PageHeader.of(record.headers());
        return of(record.offset(), header == null ? record.timestamp() : header.writtenAt(), record.value());
    }

    static PageRef of(long offset, long writtenAt, byte[] page) {
        CRC32C crc = new CRC32C();
        crc.update(page);
        return new PageRef(offset, writtenAt, (int) crc.getValue());
    }
}
