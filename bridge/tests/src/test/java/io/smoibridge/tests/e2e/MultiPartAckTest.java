package io.smoibridge.tests.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.simulator.prepaid.AccountState;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The simulator answers a batch with one part for each 100 numbers. */
class MultiPartAckTest {
    private static final String CREATE = "CREATE PPS MULTISUB";
    private static final Duration ACK_TIMEOUT = Duration.ofSeconds(3);

    @AutoClose
    private static final Rig RIG = new Rig(
            SimulatorSettings.builder().batchPause(Duration.ofMillis(35)).build());

    @BeforeAll
    static void start() {
        RIG.settings().set("smp.ack-timeout", ACK_TIMEOUT.toSeconds() + "s").set("limits.reply-bytes", "3KB");
        RIG.startBridge();
    }

    @Test
    void tenThousandSubscribersStreamTheirProgressForLongerThanTheTimeOut() {
        Request request = create("stream", 13_100_000_000L, 10_000);
        request.setStream(true);

        long start = System.nanoTime();
        Reply last = RIG.ask(request);

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(ACK_TIMEOUT);
        assertThat(last.getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(last.getParams()).containsAllEntriesOf(Map.of("SUCCNUM", "10000", "FAILNUM", "0", "FINISHED", "1"));
        List<Seen<Reply>> seen = RIG.replies().records().stream()
                .filter(each -> each.value().getRequestId().equals("stream"))
                .toList();
        assertThat(seen).hasSize(100);
        for (int part = 1; part < 100; part++) {
            Reply progress = seen.get(part - 1).value();
            assertThat(progress.getStatus()).isEqualTo(Status.IN_PROGRESS);
            assertThat(progress.getPart()).isEqualTo(part);
            assertThat(progress.getParams()).containsEntry("SUCCNUM", String.valueOf(100 * part));
        }
        assertThat(seen.get(0).record().timestamp())
                .isLessThan(seen.get(99).record().timestamp());
        assertThat(LongStream.range(13_099_999_999L, 13_100_010_001L)
                        .filter(number ->
                                RIG.smp().subscriber(String.valueOf(number)).isPresent())
                        .count())
                .isEqualTo(10_000);
    }

    @Test
    void withoutStreamThePartsAreJoinedIntoOneReply() {
        Reply reply = RIG.ask(create("joined", 13_200_000_000L, 250));

        assertThat(reply.getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(reply.getEarlierParts())
                .extracting(part -> part.getParams().get("SUCCNUM"))
                .containsExactly("100", "200");
        assertThat(reply.getParams()).containsEntry("SUCCNUM", "250");
        assertThat(reply.getTruncated()).isFalse();
        assertThat(RIG.replies().all())
                .filteredOn(each -> each.getRequestId().equals("joined"))
                .hasSize(1);
    }

    @Test
    void aBatchThatAppliesToSomeIsPartialAndToNoneFailed() {
        RIG.smp().setUp("13300000007", AccountState.ACTIVE, 1);

        Reply some = RIG.ask(create("some", 13_300_000_000L, 150));
        Reply none = RIG.ask(create("none", 13_300_000_000L, 150));

        assertThat(some.getStatus()).isEqualTo(Status.PARTIAL);
        assertThat(some.getEarlierParts().get(0).getParams()).containsEntry("FAILLIST", "13300000007");
        assertThat(some.getParams()).containsAllEntriesOf(Map.of("SUCCNUM", "149", "FAILNUM", "1"));
        assertThat(none.getStatus()).isEqualTo(Status.FAILED);
    }

    @Test
    void aReplyOverTheLimitIsCutAndKeepsItsTrueStatus() {
        RIG.smp().setUp("13400003850", AccountState.ACTIVE, 1);

        Reply reply = RIG.ask(create("cut", 13_400_000_000L, 4_000));

        assertThat(reply.getTruncated()).isTrue();
        assertThat(reply.getStatus()).isEqualTo(Status.PARTIAL);
        assertThat(reply.getEarlierParts())
                .isNotEmpty()
                .allMatch(part -> part.getParams().get("FAILNUM").equals("0"));
        assertThat(reply.getParams()).containsEntry("SUCCNUM", "3999");
    }

    @Test
    void theRowsOfAllPartsMakeOneTable() {
        List<String> overdue =
                IntStream.range(0, 130).mapToObj(Simulator::msisdn).toList();
        overdue.forEach(msisdn -> RIG.smp().setUp(msisdn, AccountState.POOL, 0));

        Reply reply = RIG.ask(Requests.of("list", "LIST PPS OVERDUE", Map.of()));

        assertThat(reply.getEarlierParts()).hasSize(1);
        assertThat(reply.getRows()).extracting(row -> row.get("MSISDN")).isEqualTo(overdue);
    }

    @Test
    void anAckThatCannotBeUnderstoodIsPassedOnRawAndNeverGuessedAt() {
        RIG.smp().faults().next(1, Fault.garbleAck());

        Reply reply = RIG.ask(Requests.topUp("garbled", Simulator.msisdn(500), 5));

        assertThat(reply.getStatus()).isEqualTo(Status.UNKNOWN);
        assertThat(reply.getError().getCode()).isEqualTo("BAD_ACK");
        assertThat(reply.getRetn()).isNull();
        assertThat(reply.getRaw()).isEqualTo("ACK:MODI PPS BALANCE: R?T# \"?");
        assertThat(RIG.doubts().await(any -> true).getRequestId()).isEqualTo("garbled");
    }

    private static Request create(String id, long first, int count) {
        return Requests.of(
                id, CREATE, Map.of("MSISDN", new Range(String.valueOf(first), String.valueOf(first + count - 1))));
    }
}
