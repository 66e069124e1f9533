package io.smoibridge.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReleasedDoubtsTest {

    @ParameterizedTest
    @CsvSource({
        "V1_0_0, 2026-12-19T20:21:38.055Z, 2026-12-19T20:21:41.104Z",
        "V1_1_0, 2026-12-21T03:08:45.790Z, 2026-12-21T03:08:48.833Z"
    })
    void aJsonDoubtReadsOpenAndThenSettledByALateAck(ReleasedFiles release, Instant sentAt, Instant resolvedAt) {
        Doubt.Builder doubt = open("late-ack", 4, "13900000005", sentAt);

        assertThat(read(release, 0)).isEqualTo(doubt.build());
        assertThat(read(release, 1))
                .isEqualTo(doubt.setState(DoubtState.APPLIED)
                        .setResolvedAt(resolvedAt)
                        .setResolvedBy("late ACK")
                        .setNote("SUCCEEDED, RETN=0")
                        .build());
    }

    @ParameterizedTest
    @CsvSource({
        "V1_0_0, 2026-12-19T20:21:45.921Z, 2026-12-19T20:21:50.033Z",
        "V1_1_0, 2026-12-21T03:08:53.740Z, 2026-12-21T03:08:57.693Z"
    })
    void anAvroDoubtReadsOpenAndThenSettledByAnOperator(ReleasedFiles release, Instant sentAt, Instant resolvedAt) {
        Doubt.Builder doubt = open("lost-ack", 5, "13900000006", sentAt);

        assertThat(read(release, 2)).isEqualTo(doubt.build());
        assertThat(read(release, 3))
                .isEqualTo(doubt.setState(DoubtState.NOT_APPLIED)
                        .setResolvedAt(resolvedAt)
                        .setResolvedBy("ana")
                        .setNote("Ticket 7")
                        .build());
    }

    /** The write ran in partition 1. */
    @Test
    void theDoubtOfAForwardedWriteNamesTheCallersRecordAndKey() {
        assertThat(read(ReleasedFiles.V1_1_0, 4))
                .isEqualTo(open("quoted-doubt", 12, "13900000013", Instant.parse("2026-12-21T03:09:03.935Z"))
                        .setKey("\"13900000013\"")
                        .build());
    }

    /** Under another key, a verdict would leave the released record open. */
    @ParameterizedTest
    @CsvSource({"V1_0_0, 4", "V1_1_0, 5"})
    void aDoubtKeepsItsRecordKey(ReleasedFiles release, int count) {
        assertThat(release.doubts()).hasSize(count).allSatisfy(record -> {
            Doubt doubt = Wire.DOUBT.read(record.value());
            Source source = doubt.getSource();
            assertThat(DoubtKeys.of(source.getTopic(), source.getPartition(), doubt.getRequestId()))
                    .isEqualTo(record.key());
        });
    }

    private static Doubt read(ReleasedFiles release, int index) {
        return Wire.DOUBT.read(release.doubts().get(index).value());
    }

    private static Doubt.Builder open(String requestId, long offset, String msisdn, Instant sentAt) {
        return Doubt.newBuilder()
                .setRequestId(requestId)
                .setSource(new Source("smoi.requests", 0, offset))
                .setKey(msisdn)
                .setCommand("MODI PPS BALANCE")
                .setSent("MODI PPS BALANCE:MSISDN=\"" + msisdn + "\",INCRMENT=100")
                .setSentAt(sentAt)
                .setCause("TIMEOUT")
                .setState(DoubtState.OPEN);
    }
}
