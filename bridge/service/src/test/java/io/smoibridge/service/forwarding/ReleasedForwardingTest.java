package io.smoibridge.service.forwarding;

import static io.smoibridge.service.ReleasedFiles.V1_1_0;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.Homes;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Copies that 1.1.0 forwarded may still wait at an upgrade, and it must recognise this build's while both run. */
class ReleasedForwardingTest {

    private static final String HEADER = "smoi-forwarded";

    private final ForwardingHeader header =
            new ForwardingHeader(V1_1_0.partition(0).ledgerId());

    @ParameterizedTest
    @CsvSource({"forwarded, 2", "forwarded-back, 1", "quoted-msisdn, 2", "wrapped, 2", "quoted-doubt, 2"})
    void aCopyOpensAsItsOriginalAndIsWrittenAsTheReleaseWroteIt(String id, int count) {
        ConsumerRecord<byte[], byte[]> original = record(id, false);
        ConsumerRecord<byte[], byte[]> copy = record(id, true);

        assertThat(header.open(copy)).isInstanceOfSatisfying(ForwardedRecord.class, opened -> {
            assertThat(opened.partition()).isEqualTo(original.partition());
            assertThat(opened.offset()).isEqualTo(original.offset());
            assertThat(opened.timestamp()).isEqualTo(original.timestamp());
            assertThat(opened.key()).isEqualTo(original.key());
            assertThat(opened.value()).isEqualTo(original.value());
            assertThat(opened.count()).isEqualTo(count);
        });
        ProducerRecord<byte[], byte[]> written =
                header.copy(original, new HomePartitioner.Hop(copy.partition(), count, false), false, copy.timestamp());
        assertThat(written.headers()).containsExactlyElementsOf(copy.headers());
    }

    /** In any other partition, a retry would not find its first try. */
    @ParameterizedTest
    @CsvSource({
        "forwarded, 1",
        "forwarded-back, 0",
        "quoted-msisdn, 1",
        "quoted-other, 0",
        "wrapped, 1",
        "quoted-doubt, 1"
    })
    void aKeyVisitsThePartitionWhereTheReleaseRecordedItsWrite(String id, int home) {
        ConsumerRecord<byte[], byte[]> record = record(id, false);

        assertThat(V1_1_0.partition(home).listing()).anyMatch(line -> line.startsWith("  claim " + id + " "));
        assertThat(HomePartitioner.homesOf(record.key(), Homes.startingAt(2, 2, 0)))
                .contains(home);
    }

    private static ConsumerRecord<byte[], byte[]> record(String id, boolean copy) {
        List<ConsumerRecord<byte[], byte[]>> found = V1_1_0.partitions()
                .flatMap(partition -> partition.requests().stream())
                .filter(record -> (record.headers().lastHeader(HEADER) != null) == copy)
                .filter(record ->
                        Wire.REQUEST.read(record.value()).getRequestId().equals(id))
                .toList();
        assertThat(found).hasSize(1);
        return found.get(0);
    }
}
