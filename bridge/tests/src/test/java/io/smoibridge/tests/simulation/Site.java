package io.smoibridge.tests.simulation;

import io.smoibridge.harness.stack.Names;
import io.smoibridge.service.config.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The Kafka, the settings and the bridges that are in use. A disaster replaces the first two, while no bridge runs. */
final class Site {
    final World world;
    final SimulatedSmp smp;
    final List<SimulatedBridge> bridges = new ArrayList<>();
    SimulatedKafka kafka;
    SimulatedGroup group;
    Setup setup;

    Site(World world, Setup setup, Duration transactionTimeout) {
        this.world = world;
        this.setup = setup;
        this.smp = new SimulatedSmp(world);
        SimulatedKafka first = new SimulatedKafka(world, transactionTimeout);
        for (Route route : setup.config().cluster().routes()) {
            int partitions = 1 + world.random().nextInt(3);
            Stream.of(route.requests(), route.ledger()).forEach(topic -> first.ensure(topic, partitions));
        }
        Names names = Setup.NAMES;
        Stream.of(names.replies(), names.doubts(), names.journal(), names.deadLetters(), names.notifications())
                .forEach(topic -> first.ensure(topic, 1));
        use(first);
        for (int left = world.chance(50) ? 2 : 3; left > 0; left--) {
            bridges.add(new SimulatedBridge(this, "bridge" + left));
        }
    }

    /** With a group that has no members yet. */
    void use(SimulatedKafka next) {
        kafka = next;
        group = new SimulatedGroup(world, Setup.SESSION_TIMEOUT);
        setup.requestTopics().forEach(topic -> group.serve(topic, kafka.partitions(topic)));
    }

    /** Kills every bridge, and lets what they have sent arrive. Transactions that are open then are aborted. */
    void shutDown() {
        bridges.forEach(SimulatedBridge::shutDown);
        world.runFor(Duration.ofMillis(400));
        use(kafka.backUp());
    }

    void startAll() {
        bridges.forEach(SimulatedBridge::start);
    }

    /** As Kafka's retention does, at some time after it is due. */
    void pruneLedgers() {
        long before =
                world.millis() - setup.config().cluster().window().retention().toMillis();
        setup.config().cluster().routes().forEach(route -> kafka.prune(route.ledger(), before));
    }
}
