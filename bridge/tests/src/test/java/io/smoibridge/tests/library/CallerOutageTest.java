package io.smoibridge.tests.library;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.JournalEntry;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.Rig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a broker of its own, which it stops. The requests fill the caller to its default limit. */
class CallerOutageTest {
    private static final int REQUESTS = 10_000;
    private static final int SUBSCRIBERS = REQUESTS / 5;

    @Test
    void outstandingRequestsOutliveTheBrokerAndTheBridge(@TempDir Path folder) {
        try (EmbeddedBroker broker = EmbeddedBroker.in(folder).start();
                Rig rig = new Rig(broker, SimulatorSettings.builder().build()).usingEverySlot()) {
            BridgeProcess bridge = rig.launchProcess("a").awaitReady();
            SmoiCaller smoi = rig.workspace().start(() -> connect(rig));
            List<CompletableFuture<Reply>> replies = new ArrayList<>();
            rig.smp().faults().holdAcks();

            send(smoi, REQUESTS / 2, replies);
            Waits.until("writes at the SMP", () -> rig.smp().faults().heldAcks() > 0);
            broker.stop();
            send(smoi, REQUESTS / 2, replies);
            bridge.kill();
            assertThat(replies).hasSize(REQUESTS).noneMatch(CompletableFuture::isDone);
            rig.smp().faults().releaseAcks();
            broker.start();
            rig.launchProcess("a");

            List<Reply> outcomes = replies.stream().map(CompletableFuture::join).toList();
            Map<String, Long> runs = rig.smp().journal().stream()
                    .filter(JournalEntry::changed)
                    .collect(groupingBy(JournalEntry::comment, counting()));
            assertThat(runs.values()).containsOnly(1L);
            for (int i = 0; i < REQUESTS; i++) {
                Reply reply = outcomes.get(i);
                assertThat(reply.getRequestId()).isEqualTo("pay-" + i);
                if (reply.getStatus() == Status.SUCCEEDED) {
                    assertThat(runs.get("pay-" + i)).isOne();
                } else {
                    assertThat(reply.getError().getCode()).isEqualTo("TAKEOVER");
                }
            }
            assertThat(outcomes)
                    .filteredOn(reply -> reply.getStatus() == Status.UNKNOWN)
                    .hasSizeBetween(1, 512);
            Findings findings = rig.audit();
            assertThat(findings.breaches()).isEmpty();
            assertThat(findings.requests()).as("records, with the resends").isGreaterThan(REQUESTS);
        }
    }

    /** Resends come early, so that some do. The time-out is long, so that a busy machine lets no request expire. */
    private static SmoiCaller connect(Rig rig) {
        return SmoiCaller.builder(rig.broker().bootstrapServers())
                .route(rig.names().requests(), rig.names().replies())
                .resendAfter(Duration.ofSeconds(1))
                .timeout(Waits.PATIENCE.multipliedBy(2))
                .connect();
    }

    private static void send(SmoiCaller smoi, int count, List<CompletableFuture<Reply>> replies) {
        for (int i = 0; i < count; i++) {
            int number = replies.size();
            replies.add(smoi.send(Requests.topUp("pay-" + number, Simulator.msisdn(number % SUBSCRIBERS), 1)));
        }
    }
}
