package io.smoibridge.harness.audit;

import static io.smoibridge.harness.audit.Site.FIRST;
import static io.smoibridge.harness.audit.Site.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.audit.Shaken.Copied;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.JournalEntry;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each test makes up the tries of one top-up. A reply or doubt belongs to the latest. */
class ShakenEvidenceTest {
    private static final String ID = "pay";
    private static final String MSISDN = "13900000000";
    private static final long AMOUNT = 10;

    private final ShakenEvidence evidence = new ShakenEvidence();
    private final Losses losses = new Losses();
    private long offset;
    private long sequence;

    @Test
    void aWriteThatLeftNothingOnTheCopyMayRunAtEachSite() {
        runAtBothSites(Copied.NOTHING);

        assertThat(broken()).isEmpty();
        assertThat(losses.ofFailOver()).startsWith("1 writes ran").endsWith("1 of them were retried, and 1 ran twice.");
    }

    @ParameterizedTest
    @EnumSource(names = {"CLAIM", "REQUEST_ONLY"})
    void anyTraceOnTheCopyForbidsThat(Copied copied) {
        runAtBothSites(copied);

        assertThat(broken()).contains(Promise.NEVER_TWICE);
    }

    @Test
    void nothingExcusesTwoRunsAtOneSite() {
        runAtBothSites(Copied.NOTHING);
        ran(SECOND, 30);

        assertThat(broken()).containsExactly(Promise.NEVER_TWICE);
    }

    @Test
    void anUnrecordedWriteMayEndUnknownAfterItsTrueReply() {
        endUnrecorded(Copied.REQUEST_ONLY);
        doubt(SECOND, DoubtState.OPEN);

        assertThat(broken()).isEmpty();
    }

    @Test
    void aDoubtAtTheLostSiteDoesNotCount() {
        endUnrecorded(Copied.REQUEST_ONLY);
        doubt(FIRST, DoubtState.OPEN);

        assertThat(broken()).containsExactly(Promise.TRUE_ANSWER);
    }

    @Test
    void aWrongVerdictIsABreach() {
        endUnrecorded(Copied.REQUEST_ONLY);
        doubt(SECOND, DoubtState.NOT_APPLIED);

        assertThat(broken()).containsExactly(Promise.TRUE_ANSWER);
    }

    @Test
    void aClaimedWriteIsNotUnrecorded() {
        endUnrecorded(Copied.CLAIM);
        doubt(SECOND, DoubtState.OPEN);

        assertThat(broken()).containsExactly(Promise.TRUE_ANSWER);
    }

    @Test
    void aRecordWithACopiedReplyGetsNoOther() {
        ask(Copied.CLAIM, Due.AT_MOST_ONE, Due.NONE);
        ran(FIRST, 10);
        succeeded(FIRST, 10);
        succeeded(SECOND, 10);

        assertThat(broken()).containsExactly(Promise.ALWAYS_AN_ANSWER);
    }

    @Test
    void aCopiedRecordWithoutACopiedReplyGetsOne() {
        ask(Copied.CLAIM, Due.AT_MOST_ONE, Due.ONE);
        ran(FIRST, 10);
        succeeded(FIRST, 10);

        assertThat(broken()).containsExactly(Promise.ALWAYS_AN_ANSWER);
    }

    @Test
    void anAbortByHandMayCostAReplyOrAddOneAndLoseTheDoubt() {
        ask(Copied.NO_FAIL_OVER, Due.AT_MOST_TWO, Due.NONE);
        ran(FIRST, 10);
        succeeded(FIRST, 10);
        error(FIRST, Status.UNKNOWN, "TAKEOVER");
        ask(Copied.NO_FAIL_OVER, Due.AT_MOST_TWO, Due.NONE);

        assertThat(broken()).isEmpty();
        assertThat(losses.ofAborts()).endsWith("1 got no reply and 1 got two; 1 doubts were lost.");
    }

    @Test
    void aSecondReplyMustBeTrueAsWell() {
        ask(Copied.NO_FAIL_OVER, Due.AT_MOST_TWO, Due.NONE);
        ran(FIRST, 10);
        succeeded(FIRST, 10);
        succeeded(FIRST, 20);

        assertThat(broken()).containsExactly(Promise.TRUE_ANSWER);
    }

    @Test
    void aWriteThatRanIsNotRejected() {
        ask(Copied.CLAIM, Due.AT_MOST_ONE, Due.ONE);
        ran(FIRST, 10);
        error(SECOND, Status.REJECTED, "ID_REUSED");

        assertThat(broken()).containsExactly(Promise.TRUE_ANSWER);
    }

    private void runAtBothSites(Copied copied) {
        ask(copied, Due.AT_MOST_ONE, Due.NONE);
        ran(FIRST, 10);
        succeeded(FIRST, 10);
        ask(copied, Due.NONE, Due.ONE);
        ran(SECOND, 20);
        succeeded(SECOND, 20);
    }

    private void endUnrecorded(Copied copied) {
        ask(copied, Due.AT_MOST_ONE, Due.ONE);
        ran(FIRST, 10);
        succeeded(FIRST, 10);
        error(SECOND, Status.UNKNOWN, "UNRECORDED");
    }

    private void ask(Copied copied, Due first, Due second) {
        offset++;
        evidence.request(source(), MSISDN, Requests.topUp(ID, MSISDN, AMOUNT), copied, first, second);
    }

    private void ran(Site site, long balance) {
        evidence.executed(
                site, new JournalEntry(sequence++, Requests.TOP_UP, MSISDN, ID, AMOUNT, 0, balance, true, 1, 1, ""));
    }

    private void succeeded(Site site, long balance) {
        Map<String, String> params = Map.of("LASTBALANCE", Long.toString(balance));
        reply(site, Reply.newBuilder().setStatus(Status.SUCCEEDED).setRetn(0).setParams(params));
    }

    private void error(Site site, Status status, String code) {
        reply(site, Reply.newBuilder().setStatus(status).setError(new ReplyError(code, "")));
    }

    private void reply(Site site, Reply.Builder reply) {
        evidence.reply(site, MSISDN, reply.setRequestId(ID).setSource(source()).build());
    }

    private void doubt(Site site, DoubtState state) {
        evidence.doubt(
                site, new Doubt(ID, source(), MSISDN, Requests.TOP_UP, "", Instant.EPOCH, "", state, null, null, null));
    }

    private Set<Promise> broken() {
        return evidence.judge(new Evidence().judge(List.of()), losses)
                .breachCounts()
                .keySet();
    }

    private Source source() {
        return new Source("requests", 0, offset);
    }
}
