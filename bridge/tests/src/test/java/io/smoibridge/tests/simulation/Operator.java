package io.smoibridge.tests.simulation;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.Flaw;
import io.smoibridge.service.tools.recover.RecoveryOptions;
import io.smoibridge.service.tools.recover.RecoveryReport;
import io.smoibridge.service.tools.recover.RouteRecovery;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Brings disasters about, and is careless afterwards: it starts the bridges as they are, and runs a recovery only when one asks for it. */
final class Operator {
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private final Site site;
    private final World world;
    private final SimulatedCallers callers;
    private final SafetyAudit audit;
    private final BooleanSupplier awaitCalm;
    private long askedSince = -1;
    private boolean mayHaveHung;

    /** @param awaitCalm gives whether every request has had its reply */
    Operator(Site site, SimulatedCallers callers, SafetyAudit audit, BooleanSupplier awaitCalm) {
        this.site = site;
        this.world = site.world;
        this.callers = callers;
        this.audit = audit;
        this.awaitCalm = awaitCalm;
    }

    void strike(Disaster disaster) {
        world.note("disaster: " + disaster);
        switch (disaster) {
            case MIRROR -> failOver();
            case RESTORE -> {
                goBack(site.kafka.backUp());
                recover(true, false);
                site.startAll();
            }
            case OLD_CACHE -> serveOnFromSnapshot();
            case LEDGER_LOST -> whileDown(() -> site.kafka.replace(anyLedger().topic()));
            case LAST_PAGES_LOST ->
                losePages(() -> {
                    TopicPartition ledger = anyLedger();
                    site.kafka.truncate(
                            ledger,
                            world.random().nextLong(site.kafka.log(ledger).highWatermark() + 1));
                });
            case FIRST_PAGES_LOST ->
                losePages(() -> site.kafka
                        .log(anyLedger())
                        .prune(world.millis() - world.random().nextInt(4_000)));
            case WINDOW_RAISED -> raiseWindow();
            case HANGING_TRANSACTION -> {
                mayHaveHung = true;
                world.pick(site.bridges).commitMishaps().add(SimulatedProducer.Mishap.HANGS);
            }
        }
    }

    /** No commit names the pages of a transaction that hung, so their loss leaves no sign, and the operator must say so. */
    private void losePages(Runnable loss) {
        whileDown(() -> {
            loss.run();
            if (mayHaveHung) {
                recover(true, false);
            }
        });
    }

    private void failOver() {
        whileDown(() -> {
            String leftOut = world.pick(List.of("none", "none", ".ledger", ".replies", ".doubts"));
            long now = world.millis();
            moveTo(site.kafka.mirror(
                    topic -> !topic.endsWith(leftOut),
                    () -> now - world.random().nextInt(world.chance(30) ? 1 : 2_500)));
        });
    }

    private boolean hasHistory(String topic) {
        long recent = world.millis() - site.setup.window().toMillis();
        return !site.kafka.readCommitted(Route.ledgerOf(topic)).isEmpty()
                || site.kafka.readCommitted(Setup.NAMES.replies()).stream()
                        .anyMatch(reply -> reply.timestamp() > recent
                                && Wire.REPLY
                                        .read(reply.value())
                                        .getSource()
                                        .getTopic()
                                        .equals(topic));
    }

    private void goBack(SimulatedKafka snapshot) {
        for (int left = 1 + world.random().nextInt(3); left > 0; left--) {
            callers.sendBurst();
            world.runFor(world.upTo(Duration.ofSeconds(1)));
        }
        site.bridges.forEach(SimulatedBridge::backUpDisk);
        site.shutDown();
        moveTo(snapshot);
    }

    private void serveOnFromSnapshot() {
        if (!awaitCalm.getAsBoolean()) {
            return;
        }
        SimulatedBridge away = site.bridges.get(0);
        goBack(site.kafka.backUp());
        away.restoreDisk();
        // A request that was rejected may have run since, at a retry that the snapshot lacks. Only a recovery guards
        // those.
        Set<String> ran = site.kafka.readCommitted(Setup.NAMES.replies()).stream()
                .map(record -> Wire.REPLY.read(record.value()))
                .filter(reply -> reply.getStatus() != Status.REJECTED)
                .map(Reply::getRequestId)
                .collect(Collectors.toSet());
        callers.retryOnly(request -> ran.contains(request.getRequestId()));
        List<SimulatedBridge> others = site.bridges.subList(1, site.bridges.size());
        others.forEach(SimulatedBridge::loseDisk);
        others.forEach(SimulatedBridge::start);
        for (int left = 1 + world.random().nextInt(6); left > 0; left--) {
            callers.sendBurst();
            world.runFor(world.upTo(Duration.ofSeconds(1)));
        }
        away.start();
        others.forEach(SimulatedBridge::shutDown);
        others.forEach(SimulatedBridge::startLater);
        callers.retryAll();
    }

    private void raiseWindow() {
        if (!awaitCalm.getAsBoolean() || !site.setup.window().equals(Setup.WINDOW)) {
            return;
        }
        whileDown(() -> {
            callers.sendBurst();
            world.runFor(Setup.WINDOW.plus(world.upTo(Setup.WINDOW.multipliedBy(2))));
            site.pruneLedgers();
            site.setup = site.setup.withWindow(Setup.WINDOW.multipliedBy(5));
        });
    }

    private void whileDown(Runnable change) {
        site.shutDown();
        change.run();
        // With nothing of a route but waiting requests, a start has no sign to go by.
        if (site.setup.requestTopics().stream().anyMatch(topic -> !hasHistory(topic))) {
            recover(true, false);
        }
        site.bridges.stream().filter(bridge -> world.chance(50)).forEach(SimulatedBridge::loseDisk);
        site.startAll();
    }

    private void moveTo(SimulatedKafka next) {
        audit.leave(site.kafka);
        site.use(next);
        Stream<ConsumerRecord<byte[], byte[]>> requests =
                site.setup.requestTopics().stream().flatMap(topic -> next.readCommitted(topic).stream());
        Stream<ConsumerRecord<byte[], byte[]>> replies = next.readCommitted(Setup.NAMES.replies()).stream()
                .filter(reply -> Wire.REPLY.read(reply.value()).getStatus() != Status.REJECTED);
        Set<Request> arrived = Stream.concat(requests, replies)
                .map(record -> callers.sent().get(SimulatedCallers.numberOf(record)))
                .collect(Collectors.toSet());
        callers.retryOnly(arrived::contains);
    }

    private TopicPartition anyLedger() {
        String topic = world.pick(site.setup.requestTopics());
        return new TopicPartition(Route.ledgerOf(topic), world.random().nextInt(site.kafka.partitions(topic)));
    }

    /** Aborts what hangs, with Kafka's own tool. Recovers once a bridge has gone on asking for that. */
    void attend() {
        if (world.chance(30) && site.kafka.abortHanging()) {
            world.note("the operator aborts a transaction");
        }
        Optional<String> refusal = site.bridges.stream()
                .flatMap(bridge -> bridge.refusal().stream())
                .findFirst();
        askedSince = refusal.isEmpty() ? -1 : askedSince < 0 ? world.nanoTime() : askedSince;
        if (refusal.isPresent() && world.nanoTime() - askedSince > PATIENCE.toNanos()) {
            world.note("the operator reads: " + refusal.get());
            askedSince = -1;
            site.shutDown();
            // A recovery that goes by --restored has no mark to leave if it is cut short at once.
            boolean restored = refusal.get().contains("--restored");
            recover(restored, !restored && world.chance(25));
            site.startAll();
        }
    }

    /** Returns whether there was anything to do. */
    boolean recover(boolean restored, boolean cutShort) {
        int[] writesLeft = {cutShort ? world.random().nextInt(12) : Integer.MAX_VALUE};
        SimulatedCluster cluster = new SimulatedCluster(site.kafka, () -> {
            if (writesLeft[0]-- == 0) {
                throw new CancellationException();
            }
        });
        try {
            return run(cluster, new RecoveryOptions(true, restored, Flaw.UNKNOWN, world.chance(30)));
        } catch (CancellationException e) {
            world.note("the recovery is cut short");
            return true;
        }
    }

    boolean findsAnythingToRecover() {
        return run(new SimulatedCluster(site.kafka), new RecoveryOptions(false, false, Flaw.UNKNOWN, false));
    }

    private boolean run(SimulatedCluster cluster, RecoveryOptions options) {
        Configuration config = site.setup.config();
        RouteRecovery.Context context = new RouteRecovery.Context(
                cluster,
                config.ledger().rules(),
                config.rules().catalogue(),
                RecordFormats.failingFast(null),
                new DoubtRecords(Setup.NAMES.doubts(), Encoding.JSON),
                new SimulatedDisk(config.cluster().window()),
                options,
                world);
        boolean needed = false;
        for (Route route : config.cluster().routes()) {
            RecoveryReport report = RouteRecovery.run(context, route, cluster.flawOf(route, config, world));
            needed |= report.isNeeded();
            world.note("recover " + route.requests() + " " + options + ": " + report.flaws() + " "
                    + Stream.of(RecoveryReport.Count.values())
                            .map(count -> count + "=" + report.get(count))
                            .toList());
        }
        return needed;
    }
}
