package io.smoibridge.tests.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.JournalEntry;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A route that may do anything and one that may only look, sharing an SMP that takes one command at a time. */
class RoutesTest {
    private static final int MAX_RATE = 200;

    @AutoClose
    private static final Rig RIG = new Rig();

    private static final String CARE = RIG.names().prefix() + ".care";
    private static final String CARE_REPLIES = CARE + ".replies";
    private static LocalBridge bridge;

    @BeforeAll
    static void start() {
        RIG.settings()
                .unset("catalogue.files")
                .set("smp.connections", 1)
                .set("smp.sessions-per-connection", 1)
                .set("smp.transactions-per-session", 1)
                .set("smp.max-rate", MAX_RATE)
                .addRoute(Map.of(
                        "requests", CARE, "replies", CARE_REPLIES, "allow", List.of("DISP *"), "terminal", "hall0007"));
        bridge = RIG.startBridge();
    }

    @Test
    void eachRouteHasItsOwnAllowListRepliesAndTerminal() {
        String msisdn = Simulator.msisdn(5_000);

        assertThat(askCare(Requests.topUp("pay", msisdn, 5)).getError().getCode())
                .isEqualTo("NOT_ALLOWED");
        assertThat(RIG.ask(Requests.topUp("pay", msisdn, 5)).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(askCare(Requests.query("look", msisdn)).getStatus()).isEqualTo(Status.SUCCEEDED);

        assertThat(RIG.smp().journal())
                .filteredOn(entry -> msisdn.equals(entry.msisdn()))
                .extracting(entry -> entry.command() + " from " + entry.terminal())
                .containsExactly("MODI PPS BALANCE from internal", "DISP PPS ACNTINFO from hall0007");
    }

    @Test
    void unconfirmedAndUnknownCommandsAreOffByDefault() {
        Reply reply = RIG.ask(Requests.of("off", "CREATE PPS FNSUB", Map.of("MSISDN", Simulator.msisdn(5_001))));

        assertThat(reply.getError().getCode()).isEqualTo("NOT_ALLOWED");
        assertThat(reply.getError().getMessage()).contains("not in the catalogue");
    }

    @Test
    void aRouteTakesTurnsWithAnothersBacklogAndBothKeepUnderMaxRate() {
        int backlog = 200;
        int few = 20;
        long before = RIG.smp().journal().size();
        RIG.smp().faults().holdAcks();
        post(RIG.caller(), 0, backlog);
        awaitBuffered(backlog);
        post(RIG.caller(CARE), backlog, few);
        awaitBuffered(backlog + few);

        long start = System.nanoTime();
        RIG.smp().faults().releaseAcks();
        awaitBuffered(0);

        assertThat(Duration.ofNanos(System.nanoTime() - start))
                .isGreaterThan(Duration.ofSeconds(backlog).dividedBy(MAX_RATE));
        List<String> terminals = RIG.smp().journal().stream()
                .skip(before)
                .map(JournalEntry::terminal)
                .toList();
        assertThat(terminals).hasSize(backlog + few);
        assertThat(terminals.lastIndexOf("hall0007")).isBetween(2 * few - 2, backlog / 2);
    }

    private static void post(Caller caller, int first, int count) {
        for (int i = first; i < first + count; i++) {
            caller.post(Requests.query("q" + i, Simulator.msisdn(i)));
        }
        caller.flush();
    }

    private static void awaitBuffered(int count) {
        Waits.until(count + " requests in memory", () -> bridge.metrics().sum("smoi_buffered_records") == count);
    }

    private static Reply askCare(Request request) {
        Source source = RIG.caller(CARE).send(request);
        return RIG.replies(CARE_REPLIES).await(reply -> reply.getSource().equals(source));
    }
}
