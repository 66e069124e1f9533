package io.smoibridge.service.forwarding;

import static io.smoibridge.service.forwarding.Records.bytes;
import static io.smoibridge.service.forwarding.Records.polled;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardingHeaderTest {

    private static final String NOTES = "smoi-forwarded-notes";

    private final ForwardingHeader header = new ForwardingHeader(Uuid.ONE_UUID);
    private final ProducerRecord<byte[], byte[]> copy = copy(false, true, 2_000);

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void aCopyOpensWithItsOriginItsCountAndItsNotes(boolean quoted, boolean idTaken) {
        ForwardedRecord opened = (ForwardedRecord) header.open(polled(copy(quoted, idTaken, 2_000), 0));

        assertThat(List.of(opened.partition(), opened.offset(), opened.timestamp()))
                .isEqualTo(List.of(1, 7L, 1_000L));
        assertThat(opened.count()).isEqualTo(3);
        assertThat(opened.idTaken()).isEqualTo(idTaken);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 2000, key,  request",
        "2, 2001, key,  request",
        "2, 2000, kez,  request",
        "2, 2000, key,  another",
        "2, 2000, keyr, equest",
        "2, 2000,    ,  request",
        "2, 2000, key,"
    })
    void aHeaderThatIsPassedOnToAnyOtherRecordCountsForNothing(int partition, long date, String key, String value) {
        assertIsCallersOwn(
                new ProducerRecord<>(copy.topic(), partition, date, bytes(key), bytes(value), copy.headers()));
    }

    @Test
    void norDoesOneWithAnyByteChanged() {
        byte[] value = copy.headers().lastHeader(ForwardingHeader.NAME).value();
        for (int i = 0; i < value.length; i++) {
            value[i]++;
            assertIsCallersOwn(copy);
            value[i]--;
        }
    }

    @Test
    void aCopyThatABrokerHasDatedIsStillACopy() {
        ProducerRecord<byte[], byte[]> dated =
                new ProducerRecord<>(copy.topic(), 2, 2_001L, copy.key(), copy.value(), copy.headers());

        assertThat(header.open(polled(dated, 0, TimestampType.LOG_APPEND_TIME)).offset())
                .isEqualTo(7);
    }

    @Test
    void theNotesOfAnotherCopyAreIgnored() {
        ProducerRecord<byte[], byte[]> later = copy(false, false, 3_000);
        later.headers().add(copy.headers().lastHeader(NOTES));

        assertThat(((ForwardedRecord) header.open(polled(later, 0))).idTaken()).isFalse();
    }

    @Test
    void aCopyMadeWithAnotherLedgerIsRecognisedButNotTrusted() {
        ConsumerRecord<byte[], byte[]> mirrored = polled(copy, 0);

        assertThat(new ForwardedCopies(new Uuid(2, 2)).original(mirrored)).isSameAs(mirrored);
        assertThat(ForwardedCopies.originalOfAny(mirrored).offset()).isEqualTo(7);
        assertThat(ForwardedCopies.originalOfAny(Records.sent(1, "key"))).isNull();
    }

    private ProducerRecord<byte[], byte[]> copy(boolean quoted, boolean idTaken, long now) {
        return header.copy(Records.sent(1, "key"), new HomePartitioner.Hop(2, 3, quoted), idTaken, now);
    }

    private void assertIsCallersOwn(ProducerRecord<byte[], byte[]> record) {
        ConsumerRecord<byte[], byte[]> polled = polled(record, 0);
        assertThat(header.open(polled)).isSameAs(polled);
    }
}
