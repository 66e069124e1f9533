package io.smoibridge.tests.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.audit.Books;
import io.smoibridge.harness.audit.Evidence;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.audit.Promise;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.journal.JournalRecords;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.ledger.CommitMetadata;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * One seeded run of two or three bridges under faults, on one thread and with no broker. The bridges are the production
 * classes; Kafka, the SMP and time are simulated.
 */
final class Simulation {

    enum Mode {
        /** Faults that may leave no doubt. The audit of the chaos runs judges it. */
        HARMLESS,

        /** Any fault that the bridge heals by itself. The same audit judges it. */
        FAULTS,

        /** Those, and one disaster. With the operator's help, every request must get a reply. */
        DISASTER,

        /** Any number of both, and no time to heal. The bridge may stop, but must never repeat a write or lie. */
        UNLIMITED
    }

    /**
     * @param seen what the faults led to
     * @param history what happened, which the seed fixes line for line
     */
    record Result(List<String> breaches, Set<String> seen, List<String> history) {}

    private static final int ROUNDS = 10;

    /** Enough for a growth to be forgotten, and for Kafka to prune. */
    private static final int ROUNDS_OF_A_LONG_RUN = 150;

    private static final Duration LONGEST_ROUND = Duration.ofMillis(900);
    private static final Duration TIME_TO_HEAL = Duration.ofMinutes(3);

    private final World world;
    private final Mode mode;
    private final Site site;
    private final SimulatedCallers callers;
    private final Saboteur saboteur;
    private final SafetyAudit safety;
    private final Operator operator;
    private final List<String> breaches = new ArrayList<>();

    private Simulation(long seed, Mode only) {
        world = new World(seed);
        Mode drawn = world.chance(10)
                ? Mode.HARMLESS
                : world.chance(60) ? Mode.FAULTS : world.chance(75) ? Mode.DISASTER : Mode.UNLIMITED;
        mode = only == null ? drawn : only;
        Setup setup = mode == Mode.HARMLESS
                ? Setup.PATIENT
                : mode == Mode.FAULTS && world.chance(20) ? Setup.FORMAT_1 : world.pick(Setup.FORMAT_2);
        // A transaction that outlasts the session is still open when the next owner comes.
        Duration transactionTimeout = Duration.ofSeconds(mode == Mode.HARMLESS || world.chance(70) ? 10 : 1);
        site = new Site(world, world.chance(25) ? setup.withTwoRoutes() : setup, transactionTimeout);
        callers = new SimulatedCallers(
                site, setup.format1() || world.chance(25) ? List.of(Partitioner.JAVA) : List.of(Partitioner.values()));
        saboteur = new Saboteur(site);
        safety = new SafetyAudit(site, callers.sent());
        operator = new Operator(site, callers, safety, () -> heal(Duration.ofSeconds(15)));
        world.note(mode + " with " + site.setup);
    }

    /** @param only null to let the seed choose */
    static Result run(long seed, Mode only) {
        Simulation simulation = new Simulation(seed, only);
        try {
            simulation.play();
        } catch (RuntimeException | AssertionError e) {
            simulation.breaches.add(e + (e.getCause() == null ? "" : ": " + e.getCause()));
            Throwable root = e.getCause() == null ? e : e.getCause();
            Stream.of(root.getStackTrace()).limit(12).forEach(frame -> simulation.world.note("at " + frame));
        }
        return simulation.judge();
    }

    private void play() {
        site.startAll();
        int rounds = !site.setup.format1() && world.chance(2)
                ? ROUNDS_OF_A_LONG_RUN
                : mode == Mode.UNLIMITED ? 2 * ROUNDS : ROUNDS;
        int disasterRound = mode == Mode.DISASTER ? rounds - 2 - world.random().nextInt(ROUNDS - 3) : -1;
        for (int round = 0; round < rounds; round++) {
            callers.sendBurst();
            world.runFor(world.upTo(Duration.ofMillis(10)));
            if (round == disasterRound || (mode == Mode.UNLIMITED && world.chance(20))) {
                operator.strike(world.pick(List.of(Disaster.values())));
            } else if (rounds == ROUNDS_OF_A_LONG_RUN && round == ROUNDS) {
                saboteur.grow();
            } else if (round < ROUNDS || world.chance(5) || mode == Mode.UNLIMITED) {
                do {
                    saboteur.strike(world.pick(mode == Mode.HARMLESS ? Fault.HARMLESS : List.of(Fault.values())));
                } while (mode == Mode.UNLIMITED && world.chance(60));
            } else if (world.chance(30)) {
                callers.changeSubscribers();
            }
            world.pick(site.bridges).backUpDisk();
            callers.sendBurst();
            runAndWatch(world.upTo(LONGEST_ROUND));
        }
        site.bridges.forEach(bridge -> bridge.process().clearTraps());
        if (mode == Mode.DISASTER) {
            healAfterDisaster();
        } else {
            heal(mode == Mode.UNLIMITED ? Duration.ofSeconds(10) : TIME_TO_HEAL);
        }
    }

    /** A transaction that was aborted by hand takes replies and doubts with it, which a recovery brings back. */
    private void healAfterDisaster() {
        heal(Duration.ofSeconds(12));
        site.shutDown();
        operator.recover(false, false);
        site.startAll();
        if (!heal(TIME_TO_HEAL)) {
            breaches.add(Promise.ALWAYS_AN_ANSWER.title() + ": no reply to " + safety.unanswered());
        }
        breaches.addAll(safety.undoubted());
    }

    /** Runs until each request has a reply, and on until every process that could write a second one has woken. */
    private boolean heal(Duration patience) {
        long end = world.nanoTime() + patience.toNanos();
        while (world.nanoTime() < end && !isHealed()) {
            runAndWatch(Duration.ofMillis(500));
        }
        runAndWatch(Setup.SESSION_TIMEOUT);
        return isHealed();
    }

    private boolean isHealed() {
        return site.kafka.isQuiet()
                && site.bridges.stream()
                        .allMatch(
                                bridge -> bridge.isServing() && bridge.refusal().isEmpty())
                && safety.unanswered().isEmpty();
    }

    private void runAndWatch(Duration time) {
        int limit = site.setup.requestTopics().stream()
                        .mapToInt(site.kafka::partitions)
                        .sum()
                * (Setup.BUFFER_RECORDS + 3 * SimulatedConsumer.MOST_IN_A_POLL);
        if (world.runUntil(() -> mostBuffered() > limit, time)) {
            throw new AssertionError(Promise.BOUNDED.title() + ": a bridge holds over " + limit + " records");
        }
        site.pruneLedgers();
        if (hasDisasters()) {
            operator.attend();
        }
    }

    private boolean hasDisasters() {
        return mode == Mode.DISASTER || mode == Mode.UNLIMITED;
    }

    private long mostBuffered() {
        long most = 0;
        for (SimulatedBridge bridge : site.bridges) {
            most = Math.max(most, bridge.bufferedRecords());
        }
        return most;
    }

    private Result judge() {
        breaches.addAll(safety.breaches());
        if (!hasDisasters()) {
            auditPromises();
        }
        Set<String> seen = new TreeSet<>();
        for (ConsumerRecord<byte[], byte[]> record : site.kafka.readCommitted(Setup.NAMES.doubts())) {
            Doubt doubt = Wire.DOUBT.read(record.value());
            seen.addAll(List.of(doubt.getCause(), doubt.getState().name()));
        }
        for (ConsumerRecord<byte[], byte[]> record : site.kafka.readCommitted(Setup.NAMES.replies())) {
            Reply reply = Wire.REPLY.read(record.value());
            seen.add(
                    reply.getReplayed()
                            ? "a replay"
                            : reply.getError() == null
                                    ? "no error"
                                    : reply.getError().getCode());
        }
        for (OffsetAndMetadata offset : site.kafka.commits().values()) {
            CommitMetadata commit = CommitMetadata.parse(offset).orElseThrow();
            if (commit.homes() != null
                    && commit.homes().isSettled()
                    && commit.homes().counts().size() > 1) {
                seen.add("a growth forgotten");
            }
            if (commit.writtenAt() > world.millis() + 1_000) {
                breaches.add("A wrong clock has dated " + commit);
            }
        }
        return new Result(breaches, seen, world.history());
    }

    private void auditPromises() {
        Names names = Setup.NAMES;
        Evidence evidence = new Evidence();
        for (String topic : site.setup.requestTopics()) {
            for (ConsumerRecord<byte[], byte[]> record : site.kafka.readCommitted(topic)) {
                if (record.headers().lastHeader("smoi-forwarded") == null) {
                    Source source = new Source(record.topic(), record.partition(), record.offset());
                    evidence.request(source, new String(record.key(), UTF_8), Wire.REQUEST.read(record.value()));
                }
            }
        }
        for (ConsumerRecord<byte[], byte[]> record : site.kafka.readCommitted(names.replies())) {
            evidence.reply(new String(record.key(), UTF_8), Wire.REPLY.read(record.value()));
        }
        site.kafka
                .readCommitted(names.doubts())
                .forEach(record -> evidence.doubt(new String(record.key(), UTF_8), Wire.DOUBT.read(record.value())));
        Findings findings = evidence.judge(site.smp.journal());
        findings.breaches().forEach(breach -> breaches.add(breach.toString()));
        breaches.addAll(booksOnceSettled(findings.doubts()));
        int mostDoubts = mode == Mode.HARMLESS ? 0 : saboteur.faults() * Math.max(4, 2 * site.setup.slots());
        if (findings.doubts().size() > mostDoubts) {
            breaches.add(Promise.BOUNDED.title() + ": " + findings.doubts().size() + " doubts, where " + mostDoubts
                    + " may be");
        }
        if (breaches.isEmpty() && operator.findsAnythingToRecover()) {
            breaches.add("A recovery finds fault with a sound site");
        }
    }

    /** The operator's verdicts are made as the tools make them. */
    private List<String> booksOnceSettled(List<Doubt> doubts) {
        Books books = new Books();
        site.kafka.readCommitted(Setup.NAMES.journal()).forEach(books::read);
        JournalRecords journal = new JournalRecords(
                Setup.NAMES.journal(),
                Encoding.JSON,
                1 << 20,
                site.setup.config().rules()::catalogue);
        Set<String> ran = Books.idsThatRan(site.smp.journal());
        for (Doubt doubt : doubts) {
            if (doubt.getState() == DoubtState.OPEN) {
                Doubt settled = Doubt.newBuilder(doubt)
                        .setState(ran.contains(doubt.getRequestId()) ? DoubtState.APPLIED : DoubtState.NOT_APPLIED)
                        .setResolvedAt(world.now())
                        .build();
                ProducerRecord<byte[], byte[]> entry = journal.verdict(settled, Basis.OPERATOR);
                books.read(new ConsumerRecord<>(entry.topic(), 0, 0, entry.key(), entry.value()));
            }
        }
        return books.differencesFrom(site.smp.journal());
    }
}
