package io.smoibridge.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ReleasedFiles.StoredRecord;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReleasedDoubtsTest {

    private final List<StoredRecord> doubts = ReleasedFiles.records("doubts");

    @Test
    void aJsonDoubtReadsOpenAndThenSettledByALateAck() {
        Doubt.Builder doubt = open("late-ack", 4, "13900000005", "2026-12-19T20:21:38.055Z");

        assertThat(read(0)).isEqualTo(doubt.build());
        assertThat(read(1))
                .isEqualTo(doubt.setState(DoubtState.APPLIED)
                        .setResolvedAt(Instant.parse("2026-12-19T20:21:41.104Z"))
                        .setResolvedBy("late ACK")
                        .setNote("SUCCEEDED, RETN=0")
                        .build());
    }

    @Test
    void anAvroDoubtReadsOpenAndThenSettledByAnOperator() {
        Doubt.Builder doubt = open("lost-ack", 5, "13900000006", "2026-12-19T20:21:45.921Z");

        assertThat(read(2)).isEqualTo(doubt.build());
        assertThat(read(3))
                .isEqualTo(doubt.setState(DoubtState.NOT_APPLIED)
                        .setResolvedAt(Instant.parse("2026-12-19T20:21:50.033Z"))
                        .setResolvedBy("ana")
                        .setNote("Ticket 7")
                        .build());
    }

    /** Under another key, a verdict would leave the released record open. */
    @Test
    void aDoubtKeepsItsRecordKey() {
        assertThat(doubts).hasSize(4).allSatisfy(record -> {
            Doubt doubt = Wire.DOUBT.read(record.value());
            Source source = doubt.getSource();
            assertThat(DoubtKeys.of(source.getTopic(), source.getPartition(), doubt.getRequestId()))
                    .isEqualTo(record.key());
        });
    }

    private Doubt read(int index) {
        return Wire.DOUBT.read(doubts.get(index).value());
    }

    private static Doubt.Builder open(String requestId, long offset, String msisdn, String sentAt) {
        return Doubt.newBuilder()
                .setRequestId(requestId)
                .setSource(new Source("smoi.requests", 0, offset))
                .setKey(msisdn)
                .setCommand("MODI PPS BALANCE")
                .setSent("MODI PPS BALANCE:MSISDN=\"" + msisdn + "\",INCRMENT=100")
                .setSentAt(Instant.parse(sentAt))
                .setCause("TIMEOUT")
                .setState(DoubtState.OPEN);
    }
}
