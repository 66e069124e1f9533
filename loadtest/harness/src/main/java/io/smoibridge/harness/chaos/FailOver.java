package io.smoibridge.harness.chaos;

import io.smoibridge.harness.audit.Copy;
import io.smoibridge.harness.chaos.Routing.Attempt;
import io.smoibridge.harness.host.Folders;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.kafka.Mirror;
import io.smoibridge.harness.kafka.OpenTransactions;
import io.smoibridge.simulator.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** Loses the whole first site under load, and goes on with a copy of its topics that lags behind. */
final class FailOver {
    private static final List<String> TOPICS =
            List.of(Tuning.NAMES.requests(), Tuning.NAMES.replies(), Tuning.NAMES.ledger(), Tuning.NAMES.doubts());

    /** Each topic's lag falls in a step of its own, so one topic is always well ahead of another. */
    private static final Duration LAG_STEP = Duration.ofMillis(600);

    /** Outlasts the longest lag and an ACK's time-out. */
    private static final Duration LAST_SPELL = Duration.ofSeconds(5);

    private static final int ROUNDS_OF_LOST_ACKS = 20;
    private static final int SECONDS_AT_SECOND_SITE = 10;

    private final Testbed testbed;
    private final Fleet fleet;
    private final Plan plan;

    FailOver(Testbed testbed, Plan plan) {
        this.testbed = testbed;
        this.fleet = testbed.fleet;
        this.plan = plan;
    }

    void strike() {
        EmbeddedBroker first = (EmbeddedBroker) testbed.kafka;
        Broker second = testbed.startSecondKafka();
        Map<Integer, Attempt> recent;
        try (Mirror mirror = new Mirror(first, second, TOPICS)) {
            mirror.copyAll();
            mirror.follow(chooseLags());
            testbed.traffic.beginNotes();
            loseSomeAcks();
            fleet.awaitWork(1);
            fleet.killAll();
            mirror.stop();
            testbed.traffic.stopSending();
            recent = testbed.traffic.endNotes();
            testbed.traffic.stopListening();
            Copy copy = Copy.survey(second.bootstrapServers(), Tuning.NAMES, mirror::copied);
            testbed.recoveryAudit().failedOver(copy, testbed.smp.journal().size());
        }
        first.stop();
        try {
            serveFrom(second, recent);
        } finally {
            openForAudit(first);
        }
    }

    private void serveFrom(Broker second, Map<Integer, Attempt> recent) {
        testbed.moveTo(second);
        for (int instance = 2; instance <= fleet.size(); instance += 2) {
            Folders.delete(fleet.get(instance).stateDir());
        }
        fleet.requireRefusal("smoi-bridge recover");
        new BridgeTool(fleet.get(1)).recover();
        fleet.launchAll();
        fleet.awaitReady();
        // Also those with a reply: a write that the copy has lost shows only if it is sent again.
        testbed.traffic.repeat(recent);
        testbed.traffic.startSending();
        testbed.awaitSent(testbed.traffic.sent() + recent.size() + (long) SECONDS_AT_SECOND_SITE * plan.rate());
    }

    private Map<String, Duration> chooseLags() {
        SplittableRandom random = new SplittableRandom(plan.seed());
        List<String> order = new ArrayList<>(TOPICS);
        Collections.shuffle(order, new Random(random.nextLong()));
        Map<String, Duration> lags = new LinkedHashMap<>();
        for (String topic : order) {
            lags.put(topic, LAG_STEP.multipliedBy(lags.size()).plusMillis(100 + random.nextInt(300)));
        }
        testbed.note("The copy lags: "
                + lags.entrySet().stream()
                        .map(lag -> lag.getKey() + " " + lag.getValue().toMillis() + " ms")
                        .collect(Collectors.joining(", ")));
        return lags;
    }

    /** So that doubts are opened and closed within the lag. */
    private void loseSomeAcks() {
        for (int round = 0; round < ROUNDS_OF_LOST_ACKS; round++) {
            testbed.smp
                    .faults()
                    .next(1, round % 2 == 0 ? Fault.dropAck() : Fault.lateAck(Tuning.ACK_TIMEOUT.plusMillis(300)));
            Waits.pause(LAST_SPELL.dividedBy(ROUNDS_OF_LOST_ACKS));
        }
    }

    /** What the killed bridges left open would hide the records behind it. */
    private static void openForAudit(EmbeddedBroker first) {
        first.start();
        try (OpenTransactions transactions = new OpenTransactions(first)) {
            Waits.until(
                    "the first site's transactions to end",
                    () -> transactions.all().isEmpty());
        }
    }
}
