package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.BrokerCluster;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import java.time.Duration;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Takes one of Kafka's brokers away and brings it back. Each fault returns its victim, once all replicas are in sync. */
final class BrokerFaults {
    private final Testbed testbed;
    private final SplittableRandom random;

    BrokerFaults(Testbed testbed, SplittableRandom random) {
        this.testbed = testbed;
        this.random = random;
    }

    int restart(Duration downtime) {
        if (testbed.kafka instanceof EmbeddedBroker broker) {
            broker.stop();
            Waits.pause(downtime);
            broker.start();
            return 1;
        }
        int victim = anyBroker();
        cluster().broker(victim).stop();
        Waits.pause(downtime);
        return startAgain(victim);
    }

    int killLeader() {
        String topic = random.nextBoolean() ? Tuning.NAMES.requests() : Tuning.NAMES.ledger();
        int partition = random.nextInt(Tuning.FEWEST_PARTITIONS);
        return kill(
                "the leader of " + topic + "-" + partition,
                () -> cluster().view().leader(topic, partition));
    }

    int killGroupCoordinator() {
        return kill("the group's coordinator", () -> cluster().view().groupCoordinator(Tuning.NAMES.group()));
    }

    int killTransactionCoordinator() {
        return kill("the coordinator of an open transaction", cluster().view()::transactionCoordinator);
    }

    int freeze(Duration span) {
        int victim = anyBroker();
        return lose(victim, span, cluster().broker(victim)::freeze, cluster().broker(victim)::thaw);
    }

    /** The broker still answers clients, as the leader of partitions that have gone to others. */
    int isolate(Duration span) {
        int victim = anyBroker();
        return lose(
                victim, span, cluster().linkToController(victim)::cut, cluster().linkToController(victim)::mend);
    }

    private int kill(String role, Supplier<Optional<Integer>> lookUp) {
        AtomicInteger found = new AtomicInteger();
        cluster().await(role, () -> {
            lookUp.get().ifPresent(found::set);
            return found.get() > 0;
        });
        int victim = found.get();
        cluster().broker(victim).kill();
        try {
            cluster().awaitLossOf(victim);
            // The other two must carry the load alone, which they cannot if a topic of the bridge has one replica.
            testbed.awaitReplies();
        } finally {
            // The audit of a failed run needs every partition.
            startAgain(victim);
        }
        return victim;
    }

    private int lose(int victim, Duration span, Runnable begin, Runnable end) {
        begin.run();
        try {
            cluster().awaitLossOf(victim);
            Waits.pause(span);
        } finally {
            end.run();
        }
        cluster().awaitWhole();
        return victim;
    }

    private int startAgain(int victim) {
        cluster().broker(victim).start();
        cluster().awaitWhole();
        return victim;
    }

    private int anyBroker() {
        return 1 + random.nextInt(cluster().size());
    }

    private BrokerCluster cluster() {
        return (BrokerCluster) testbed.kafka;
    }
}
