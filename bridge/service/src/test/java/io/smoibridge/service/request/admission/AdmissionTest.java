package io.smoibridge.service.request.admission;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.BOB;
import static io.smoibridge.service.CoreRig.PARTITION;
import static io.smoibridge.service.CoreRig.query;
import static io.smoibridge.service.CoreRig.topUp;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.reply.StoredReplies;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;

class AdmissionTest {

    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final long SKEW = Duration.ofMinutes(5).toMillis();

    private final CoreRig rig = new CoreRig();
    private final Request pay = topUp("pay", ALICE);
    private Admission admission;

    @BeforeEach
    void takeOver() {
        rig.takeOver(rig.claims);
        admission = rig.admission(0);
    }

    @Test
    void aWriteMustBeDatedWithinTheWindowAndTheSkewToTheMillisecond() {
        long now = rig.time.millis();

        assertThat(LongStream.of(-1, now - DAY - 1, now - DAY, now + SKEW, now + SKEW + 1)
                        .mapToObj(date -> judge(ALICE, date, pay)))
                .containsExactly("TOO_OLD", "TOO_OLD", "admitted", "admitted", "INVALID");
        assertThat(judge(ALICE, -1, query("look"))).isEqualTo("admitted");
    }

    @Test
    void aWriteBelowTheLedgersFloorIsTooOldThoughItIsWithinTheWindow() {
        long floor = rig.time.millis() - 1_000;
        admission = rig.admission(floor);

        assertThat(judge(ALICE, floor - 1, pay)).isEqualTo("TOO_OLD");
        assertThat(judge(ALICE, floor, pay)).isEqualTo("admitted");
        assertThat(admission.isBelowFloor(rig.record(ALICE, floor - 1, null), pay))
                .isTrue();
        assertThat(admission.isBelowFloor(rig.record(ALICE, floor, null), pay)).isFalse();
        assertThat(admission.isBelowFloor(rig.record(ALICE, floor - 1, null), query("look")))
                .isFalse();
    }

    @ParameterizedTest
    @NullAndEmptySource
    void aWriteNeedsAKeyAndAReadDoesNot(String key) {
        assertThat(judge(key, rig.time.millis(), pay)).isEqualTo("MISSING_KEY");
        assertThat(judge(key, rig.time.millis(), query("look"))).isEqualTo("admitted");
    }

    @Test
    void onlyCataloguedCommandsWithValidParametersPass() {
        assertThat(judge(ALICE, rig.time.millis(), new Request("x", "MODI PPS BALANC", Map.of(), null, false)))
                .isEqualTo("NOT_ALLOWED");
        assertThat(judge(
                        ALICE,
                        rig.time.millis(),
                        new Request("x", CoreRig.TOP_UP, Map.of("MSISDN", ALICE), null, false)))
                .isEqualTo("INVALID");
    }

    @Test
    void anIdIsTakenUntilItsWriteHasFinished() {
        AdmittedRequest first = (AdmittedRequest) admission.admit(rig.record(pay), pay, null);
        assertThat(judge(BOB, rig.time.millis(), pay)).isEqualTo("ID_REUSED");

        admission.finished(first);

        assertThat(judge(BOB, rig.time.millis(), pay)).isEqualTo("admitted");
    }

    @Test
    void aDeadlineEndsARequestThatWaits() {
        pay.setDeadline(rig.time.now().plusSeconds(3));
        AdmittedRequest waiting = rig.admit(pay);
        List<Refusal> expired = new ArrayList<>();
        assertThat(admission.atDeadline(waiting, expired::add)).isNotNull();

        rig.time.advance(Duration.ofMillis(2_999));
        assertThat(expired).isEmpty();
        assertThat(admission.recheck(waiting)).isNull();
        rig.time.advance(Duration.ofMillis(2));

        assertThat(expired).hasSize(1);
        assertThat(admission.recheck(waiting)).hasMessageContaining("deadline");
    }

    @Test
    void aDeadlineThatIsFarOffNeedsNoTimer() {
        pay.setDeadline(Instant.MAX);

        assertThat(admission.atDeadline(rig.admit(pay), expired -> {})).isNull();
    }

    @Test
    void onlyALaterRecordWithTheSameContentIsAReplay() {
        ConsumerRecord<byte[], byte[]> first = rig.record(pay);
        Reply paid = Reply.newBuilder()
                .setRequestId("pay")
                .setStatus(Status.SUCCEEDED)
                .setSource(new Source("", 0, 0L))
                .build();
        Entry.Outcome outcome = new Entry.Outcome(
                "pay", ClaimMetadata.of(1, 0, Digest.of(first.key(), pay), first, 0), StoredReplies.write(paid));

        Reply again = admission.replay(rig.record(pay), pay, outcome);

        assertThat(again.getReplayed()).isTrue();
        assertThat(again.getSource()).isEqualTo(new Source(PARTITION.topic(), 0, 1L));
        assertThat(admission.replay(first, pay, outcome).getReplayed()).isFalse();
        assertThat(admission.replay(first, topUp("pay", BOB), outcome)).isNull();
    }

    private String judge(String key, long date, Request request) {
        Decision decision = admission.admit(rig.record(key, date, null), request, null);
        if (decision instanceof Decision.Refused refused) {
            return refused.reply().getError().getCode();
        }
        admission.finished((AdmittedRequest) decision);
        return "admitted";
    }
}
