package io.smoibridge.service.forwarding;

import static io.smoibridge.service.CoreRig.PARTITION;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.service.ledger.InMemoryLedger;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.utils.Utils;

/** Keys with chosen homes, and records as a consumer would poll them. */
public final class Records {

    static final String TOPIC = PARTITION.topic();

    private Records() {}

    /** Its home among 2 partitions, and among 3. */
    static String key(int ofTwo, int ofThree) {
        return msisdn(key -> hash(key) % 2 == ofTwo && hash(key) % 3 == ofThree);
    }

    /** Among 3 partitions: the home of its bytes with the quotes, and that of its content. */
    static String quotedKey(int withQuotes, int home) {
        return '"' + msisdn(key -> hash('"' + key + '"') % 3 == withQuotes && hash(key) % 3 == home) + '"';
    }

    /** Dated 1000, at offset 7. */
    static ConsumerRecord<byte[], byte[]> sent(int partition, String key) {
        return polled(new ProducerRecord<>(TOPIC, partition, 1_000L, bytes(key), bytes("request")), 7);
    }

    static ConsumerRecord<byte[], byte[]> polled(ProducerRecord<byte[], byte[]> record, long offset) {
        return polled(record, offset, TimestampType.CREATE_TIME);
    }

    static ConsumerRecord<byte[], byte[]> polled(
            ProducerRecord<byte[], byte[]> record, long offset, TimestampType dating) {
        return new ConsumerRecord<>(
                record.topic(),
                record.partition(),
                offset,
                record.timestamp(),
                dating,
                0,
                0,
                record.key(),
                record.value(),
                record.headers(),
                Optional.empty());
    }

    /** What partition 0 of 2 polls at that record's offset, if partition 1 has forwarded the record from its offset 7. */
    public static ConsumerRecord<byte[], byte[]> forwarded(ConsumerRecord<byte[], byte[]> record) {
        ProducerRecord<byte[], byte[]> original =
                new ProducerRecord<>(TOPIC, 1, record.timestamp(), record.key(), record.value());
        return polled(
                new ForwardingHeader(InMemoryLedger.ID)
                        .copy(polled(original, 7), new HomePartitioner.Hop(0, 2, false), false, record.timestamp()),
                record.offset());
    }

    static byte[] bytes(String text) {
        return text == null ? null : text.getBytes(UTF_8);
    }

    private static int hash(String key) {
        return Utils.toPositive(Utils.murmur2(bytes(key)));
    }

    private static String msisdn(Predicate<String> wanted) {
        return IntStream.range(100, 1_000)
                .mapToObj(number -> "13900000" + number)
                .filter(wanted)
                .findFirst()
                .orElseThrow();
    }
}
