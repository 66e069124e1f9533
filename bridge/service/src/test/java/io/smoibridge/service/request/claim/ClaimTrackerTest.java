package io.smoibridge.service.request.claim;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.PARTITION;
import static io.smoibridge.service.CoreRig.describe;
import static io.smoibridge.service.CoreRig.topUp;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.ledger.InMemoryLedger;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClaimTrackerTest {

    private final CoreRig rig = new CoreRig();
    private final ClaimTracker claims = rig.claims;
    private WriteAttempt attempt;
    private boolean claimCommitted;

    @BeforeEach
    void takeOver() {
        rig.takeOver(claims);
    }

    @Test
    void aClaimIsAnnouncedOnlyOnceItHasCommittedAndItsOutcomeClosesIt() {
        rig.producer.hold();
        claim();
        assertThat(claimCommitted).isFalse();
        rig.run(rig.producer::release);
        assertThat(claimCommitted).isTrue();
        assertThat(claims.allRecorded()).isFalse();

        rig.producer.hold();
        settle(Status.SUCCEEDED);
        assertThat(claims.allRecorded()).isFalse();
        rig.run(rig.producer::release);

        assertThat(rig.ledger.entries()).containsExactly("Claim pay", "Conclusion pay");
        assertThat(claims.allRecorded()).isTrue();
        assertThat(rig.doubts()).isEmpty();
    }

    @Test
    void aReleasedClaimLeavesItsIdFree() {
        claim();

        rig.run(() -> claims.release(attempt));

        assertThat(rig.ledger.entries()).containsExactly("Claim pay", "Release pay");
        assertThat(rig.outcomes.mayHave("pay")).isFalse();
    }

    @Test
    void anUnknownOutcomeOpensADoubtThatOnlyTheFirstLateAckCloses() {
        claim();
        settle(Status.UNKNOWN);

        settle(Status.FAILED);
        settle(Status.SUCCEEDED);

        assertThat(rig.doubts()).containsExactly("pay TIMEOUT OPEN", "pay TIMEOUT NOT_APPLIED");
        assertThat(stored()).isEqualTo("pay FAILED");
        assertThat(claims.allRecorded()).isTrue();
    }

    @Test
    void anotherProcessDoubtsAClaimThatItFindsOpen() {
        claim();

        rig.takeOver(rig.newTracker(2));

        assertThat(stored()).isEqualTo("pay UNKNOWN TAKEOVER");
        assertThat(rig.doubts()).containsExactly("pay TAKEOVER OPEN");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAckOutlivesAFailedTransactionInThisProcessAndInTheAbortedPage(boolean sameProcess) {
        claim();
        failNextCommit();
        settle(Status.SUCCEEDED);

        detach();
        rig.takeOver(sameProcess ? claims : rig.newTracker(2));

        assertThat(stored()).isEqualTo("pay SUCCEEDED");
        assertThat(rig.doubts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAbortedClaimIsDoubtedUnlessThisProcessKnowsThatItWasNeverSent(boolean sameProcess) {
        failNextCommit();
        claim();

        detach();
        rig.takeOver(sameProcess ? claims : rig.newTracker(2));

        assertThat(rig.outcomes.mayHave("pay")).isEqualTo(!sameProcess);
        assertThat(rig.doubts()).hasSize(sameProcess ? 0 : 1);
    }

    @Test
    void anAckThatComesWhileThePartitionIsAwaySettlesTheDoubtOnItsReturn() {
        claim();
        claims.sending(attempt);
        detach();
        claims.reportUnrecorded();
        rig.takeOver(rig.newTracker(2));
        settle(Status.SUCCEEDED);

        rig.takeOver(claims);

        assertThat(rig.doubts()).containsExactly("pay TAKEOVER OPEN", "pay TAKEOVER APPLIED");
    }

    @Test
    void itIsQuietOnceNoWriteIsAtTheSmp() {
        claim();
        assertThat(claims.quiet().toFuture()).isDone();
        claims.sending(attempt);
        CompletableFuture<Void> quiet = claims.quiet().toFuture();
        assertThat(quiet).isNotDone();

        settle(Status.SUCCEEDED);

        assertThat(quiet).isDone();
    }

    @Test
    void aWriteThatComesBackUnsentIsNoLongerAtTheSmp() {
        claim();
        claims.sending(attempt);

        rig.run(() -> claims.release(attempt));

        assertThat(claims.quiet().toFuture()).isDone();
    }

    @Test
    void itsOwnWriteThatIsStillAtTheSmpIsDoubtedAndNotReleased() {
        claim();
        claims.sending(attempt);

        detach();
        rig.takeOver(claims);

        assertThat(stored()).isEqualTo("pay UNKNOWN TAKEOVER");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAckThatNoTransactionHasTakenIsRecordedAfterATakeover(boolean late) {
        claim();
        if (late) {
            settle(Status.UNKNOWN);
        }

        rig.run(() -> {
            claims.settle(attempt, reply(Status.SUCCEEDED));
            close();
        });
        rig.takeOver(claims);

        assertThat(stored()).isEqualTo("pay SUCCEEDED");
        assertThat(claims.allRecorded()).isTrue();
    }

    @Test
    void soIsALateAckThatComesBetweenTwoTakeovers() {
        claim();
        settle(Status.UNKNOWN);

        detach();
        settle(Status.SUCCEEDED);
        rig.takeOver(claims);

        assertThat(stored()).isEqualTo("pay SUCCEEDED");
    }

    @Test
    void aWriteThatRanOnAClaimWhichKafkaConfirmedAndThenAbortedKeepsItsOutcome() {
        claim();
        rig.ledger.abortLastPage();

        detach();
        settle(Status.SUCCEEDED);
        rig.takeOver(claims);

        assertThat(stored()).isEqualTo("pay SUCCEEDED");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anIdWithAnOpenClaimAndAnAbortedOneGetsOneDoubtThoughTheFirstWasNeverSent(boolean sameProcess) {
        claim();
        detach();
        rig.ledger.append(2, InMemoryLedger.claim("pay"));
        rig.ledger.abortLastPage();

        rig.takeOver(sameProcess ? claims : rig.newTracker(2));

        assertThat(rig.doubts()).containsExactly("pay TAKEOVER OPEN");
    }

    private void claim() {
        rig.run(() -> attempt = claims.claim(rig.admit(topUp("pay", ALICE)), ownedAt -> claimCommitted = true));
    }

    private void settle(Status status) {
        rig.run(() -> claims.settle(attempt, reply(status)));
    }

    private static Reply reply(Status status) {
        return Reply.newBuilder()
                .setRequestId("pay")
                .setStatus(status)
                .setSource(new Source(PARTITION.topic(), 0, 0L))
                .setError(status == Status.UNKNOWN ? new ReplyError("TIMEOUT", "") : null)
                .build();
    }

    private void failNextCommit() {
        rig.producer.commitFailures.add(new KafkaException("refused"));
    }

    private void detach() {
        rig.time.advance(Duration.ofSeconds(1));
        close();
    }

    private void close() {
        rig.outbox.close();
        rig.outcomes.close();
        claims.detach();
    }

    private String stored() {
        return describe(Wire.REPLY.read(rig.outcomes.find("pay").block().reply()));
    }
}
