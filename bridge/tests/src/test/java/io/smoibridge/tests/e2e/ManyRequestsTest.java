package io.smoibridge.tests.e2e;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.JournalEntry;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.Stats;
import io.smoibridge.tests.fixture.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ManyRequestsTest {
    private static final int KEYS = 500;
    private static final int REQUESTS = 10_000;

    @AutoClose
    private final Rig rig = new Rig().usingEverySlot();

    /** What the SMP must do with a request if all before it for the same key have run, and none after it. */
    private record Expected(Request request, Status status, long balance) {}

    @Test
    void tenThousandMixedRequestsRunSideBySideAndInOrderForEachKey() {
        List<Expected> expected = mixedRequests();
        expected.forEach(each -> rig.caller().post(each.request()));
        rig.caller().flush();
        rig.smp().setLatency(Duration.ofMillis(1), Duration.ofMillis(10));
        // Held at first, so that how many are open at once does not depend on the machine's speed.
        rig.smp().faults().holdAcks();
        rig.settings().set("smp.connections", 2);
        rig.startBridge();
        Waits.until("every slot to fill", () -> rig.smp().stats().open() == 256);
        rig.smp().faults().releaseAcks();

        Map<String, Reply> replies =
                rig.replies().await(REQUESTS).stream().collect(toMap(Reply::getRequestId, reply -> reply));

        assertThat(replies).hasSize(REQUESTS);
        expected.forEach(each -> assertRight(replies.get(each.request().getRequestId()), each));
        assertThat(rig.smp().journal().stream()
                        .collect(groupingBy(
                                JournalEntry::msisdn, mapping(each -> each.command() + each.comment(), toList()))))
                .isEqualTo(expected.stream()
                        .map(Expected::request)
                        .collect(groupingBy(
                                Requests::keyOf,
                                mapping(
                                        each -> each.getCommand()
                                                + each.getParams().get("COMMENT"),
                                        toList()))));
        Stats stats = rig.smp().stats();
        assertThat(stats.overlaps()).isZero();
        assertThat(stats.violations()).isZero();
        assertThat(stats.connectionsAccepted()).isEqualTo(2);
        assertThat(stats.mostOpenOnOneConnection()).isGreaterThan(100);
        assertThat(stats.sessionsAtMostOpen()).isEqualTo(4);
        assertThat(rig.audit().breaches()).isEmpty();
    }

    @Test
    void aHundredThousandDistinctKeysAreAllAnswered() {
        int keys = 100_000;
        for (int i = 0; i < keys; i++) {
            rig.caller().post(Requests.query(String.valueOf(i), Simulator.msisdn(i)));
        }
        rig.caller().flush();
        rig.startBridge();

        List<Reply> replies = rig.replies().await(keys);

        assertThat(replies)
                .hasSize(keys)
                .allMatch(
                        reply -> balanceIn(reply) == Simulator.openingBalance(Integer.parseInt(reply.getRequestId())));
        assertThat(replies.stream().map(Reply::getRequestId).distinct().count()).isEqualTo(keys);
    }

    private static void assertRight(Reply reply, Expected expected) {
        assertThat(reply.getStatus()).as(reply.getRequestId()).isEqualTo(expected.status());
        if (expected.status() == Status.SUCCEEDED) {
            assertThat(balanceIn(reply)).as(reply.getRequestId()).isEqualTo(expected.balance());
        }
    }

    private static long balanceIn(Reply reply) {
        return Long.parseLong(
                switch (reply.getCommand()) {
                    case Requests.QUERY -> reply.getRows().get(0).get("BALANCE");
                    case Requests.TOP_UP -> reply.getParams().get("LASTBALANCE");
                    default -> reply.getRows().get(0).get("NEWBALANCE");
                });
    }

    /** Queries, credits and debits, debits that are too large, and vouchers. */
    private static List<Expected> mixedRequests() {
        Random random = new Random(1);
        long[] balances =
                IntStream.range(0, KEYS).mapToLong(Simulator::openingBalance).toArray();
        List<Expected> all = new ArrayList<>();
        for (int i = 0; i < REQUESTS; i++) {
            int account = random.nextInt(KEYS);
            String id = "r" + i;
            String msisdn = Simulator.msisdn(account);
            int kind = random.nextInt(10);
            if (kind < 4) {
                all.add(new Expected(Requests.query(id, msisdn), Status.SUCCEEDED, balances[account]));
            } else if (kind < 8) {
                long amount = random.nextLong(-500, 500);
                balances[account] += amount;
                all.add(new Expected(Requests.topUp(id, msisdn, amount), Status.SUCCEEDED, balances[account]));
            } else if (kind == 8) {
                all.add(new Expected(Requests.topUp(id, msisdn, -balances[account] - 1), Status.FAILED, 0));
            } else {
                balances[account] += Simulator.voucherValue(i);
                Map<String, ?> voucher = Map.of("MSISDN", msisdn, "CHRGTYPE", "3", "CARDPIN", Simulator.voucherPin(i));
                all.add(new Expected(
                        Requests.of(id, "CHGTRIG CHRG ACNT", voucher), Status.SUCCEEDED, balances[account]));
            }
        }
        return all;
    }
}
