package io.smoibridge.harness.chaos;

import io.smoibridge.harness.audit.RecoveryAudit;
import io.smoibridge.harness.chaos.Routing.Attempt;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.kafka.OpenTransactions;
import io.smoibridge.harness.kafka.OpenTransactions.Open;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Restarts the lone broker until its own fault leaves a transaction hanging, and mends that in each way by turns. */
final class HangFault {
    private static final int MOST_RESTARTS = 50;

    /** Until the bridges give up their next transaction. Its marker would end the hanging one too. */
    private static final Duration DOWNTIME = Duration.ofSeconds(6);

    private enum Cure {
        ABORT("abort"),
        KILL_AND_ABORT("kill, abort"),
        RECOVER("recover");

        final String title;

        Cure(String title) {
            this.title = title;
        }
    }

    private final Testbed testbed;
    private final Duration patience;
    private int turn;

    HangFault(Testbed testbed, Plan plan) {
        this.testbed = testbed;
        this.patience = Tuning.sessionTimeout(plan).multipliedBy(2);
    }

    /** Returns how it was mended. */
    String strike() {
        EmbeddedBroker broker = (EmbeddedBroker) testbed.kafka;
        for (int restarts = 1; restarts <= MOST_RESTARTS; restarts++) {
            testbed.awaitReplies();
            testbed.traffic.beginNotes();
            broker.stopCarelessly();
            Map<Integer, Attempt> inFlight = testbed.traffic.endNotes();
            Waits.pause(DOWNTIME);
            broker.start();
            try (OpenTransactions transactions = new OpenTransactions(broker)) {
                Set<Open> hanging = transactions.hanging(patience);
                if (!hanging.isEmpty()) {
                    testbed.note("Restart " + restarts + " left hanging: " + byTopic(hanging));
                    return mend(transactions, hanging, inFlight);
                }
            }
        }
        throw new HarnessException("No transaction hung in " + MOST_RESTARTS + " restarts of the broker.");
    }

    private String mend(OpenTransactions transactions, Set<Open> hanging, Map<Integer, Attempt> inFlight) {
        Cure cure = Cure.values()[turn++ % Cure.values().length];
        RecoveryAudit audit = testbed.recoveryAudit();
        if (cure == Cure.RECOVER) {
            audit.recovered(Traffic.among(inFlight.keySet()));
        } else {
            audit.abortedByHand(Traffic.among(inFlight.keySet()));
        }
        switch (cure) {
            case ABORT -> hanging.forEach(transactions::abort);
            case KILL_AND_ABORT -> {
                testbed.fleet.killAll();
                hanging.forEach(transactions::abort);
                testbed.fleet.launchAll();
            }
            case RECOVER -> {
                testbed.fleet.stopAll();
                new BridgeTool(testbed.fleet.get(1)).recover();
                testbed.fleet.launchAll();
            }
        }
        if (transactions.all().stream().anyMatch(hanging::contains)) {
            throw new HarnessException("A transaction still hangs after " + cure.title + ".");
        }
        // A write whose claim was lost shows only if it is sent again.
        long repeated = (long) testbed.traffic.sent() + inFlight.size();
        testbed.traffic.repeat(inFlight);
        testbed.awaitSent(repeated);
        return cure.title;
    }

    private static String byTopic(Set<Open> hanging) {
        return hanging.stream()
                .collect(Collectors.groupingBy(open -> open.partition().topic(), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(each -> each.getValue() + " in " + each.getKey())
                .collect(Collectors.joining(", "));
    }
}
