package io.smoibridge.service.tools.recover;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Flaw;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.ledger.LedgerOwner;
import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.ledger.cache.StateDisk;
import io.smoibridge.service.recovery.Cluster;
import io.smoibridge.service.recovery.KafkaCluster;
import io.smoibridge.service.recovery.LedgerOrigin;
import io.smoibridge.service.recovery.StartCheck;
import io.smoibridge.service.time.CheckedClock;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.tools.terminal.ToolException;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicSetup;
import io.smoibridge.service.topics.TopicSnapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.jspecify.annotations.Nullable;

/** Recovers a real cluster's routes, or finds out what that would do. Its calls block, and throw {@link ToolException} if it cannot go on. */
public final class Recovery {

    /** Hears of each step as it ends. */
    public interface Listener {
        /** These hang, and have been aborted or would be. */
        void hanging(List<String> transactions, boolean aborted);

        /** The report is not whole if instances are running, since only the flaws can then be told. */
        void route(Route route, RecoveryReport report, boolean whole);

        void remark(String text);
    }

    /** A killed instance stays in its group for Kafka's session time-out. */
    private static final Duration GROUP_PATIENCE = Duration.ofSeconds(15);

    private static final Duration ASK_AGAIN_AFTER = Duration.ofMillis(250);

    private final ClusterConfig config;
    private final Catalogue catalogue;
    private final Path stateDir;
    private final Admin admin;
    private final RecoveryOptions options;
    private final Listener listener;
    private final TopicSetup setup;
    private final DedupWindow window;

    public Recovery(
            ClusterConfig config,
            Catalogue catalogue,
            Path stateDir,
            Admin admin,
            RecoveryOptions options,
            Listener listener) {
        this.config = config;
        this.catalogue = catalogue;
        this.stateDir = stateDir;
        this.admin = admin;
        this.options = options;
        this.listener = listener;
        this.setup = new TopicSetup(admin, config);
        this.window = config.window();
    }

    /** Returns whether there was anything to do. It keeps the ledgers' caches in a temporary folder. */
    public boolean run(List<Route> routes) {
        try {
            Path scratch = Files.createTempDirectory("smoi-recover");
            try {
                return run(routes, scratch);
            } finally {
                StateDisk.deleteFolder(scratch);
            }
        } catch (SetupException | LedgerException e) {
            throw new ToolException(String.valueOf(e.getMessage()), e);
        } catch (IOException e) {
            throw new ToolException(
                    "The temporary folder cannot be used: " + e + ". Name another with -Djava.io.tmpdir in JAVA_OPTS.",
                    e);
        }
    }

    private boolean run(List<Route> routes, Path scratch) {
        if (options.execute()) {
            awaitEmptyGroup();
        }
        TopicSnapshot topics = setup.existing();
        boolean hung = endHangingTransactions(topics);
        if (hung && !options.execute()) {
            return true;
        }
        try (RecordFormats formats = RecordFormats.failingFast(config.registry());
                LedgerCache caches = new LedgerCache(scratch, window)) {
            Map<Route, Optional<Flaw>> flaws = new LinkedHashMap<>();
            try (KafkaCluster before = new KafkaCluster(config.kafka(), admin, topics)) {
                routes.forEach(route -> flaws.put(
                        route,
                        flawOf(route, before, formats, StartCheck.signInStateDir(stateDir, route, topics.topics()))));
                // What has happened to one route has probably happened to all, and one of them may have left no sign.
                if (flaws.values().stream().anyMatch(Optional::isPresent)) {
                    flaws.replaceAll((route, flaw) ->
                            flaw.or(() -> flawOf(route, before, formats, "another route has run before")));
                }
            }
            try (KafkaCluster cluster =
                    new KafkaCluster(config.kafka(), admin, options.execute() ? prepare() : topics)) {
                String topic = config.topics().doubts();
                // A dry run must not register a schema.
                Encoding encoding = options.execute()
                        ? formats.encodingNow(config.eventsFormat(), topic, Wire.DOUBT)
                        : Encoding.JSON;
                RouteRecovery.Context context = new RouteRecovery.Context(
                        cluster,
                        // What the setting accepts is recovered all the same.
                        new LedgerRules(config.kafka().groupId(), window, List.of()),
                        catalogue,
                        formats,
                        new DoubtRecords(topic, encoding),
                        caches,
                        options,
                        Time.SYSTEM);
                boolean needed = hung;
                for (Route route : routes) {
                    needed |= recover(context, route, requireNonNull(flaws.get(route)));
                }
                return needed;
            }
        }
    }

    private boolean recover(RouteRecovery.Context context, Route route, Optional<Flaw> flaw) {
        if (!context.cluster().topics().containsKey(route.requests())) {
            listener.remark(route.requests() + " does not exist"
                    + flaw.map(each -> ", and its ledger " + each.what()
                                    + ". --execute makes the topic, and recovers without its requests")
                            .orElse("")
                    + ".");
            return flaw.isPresent();
        }
        listener.remark("Reading " + route.ledger() + ", " + route.replies() + " and " + route.requests() + "...");
        boolean whole = options.execute() || members() == 0;
        RecoveryReport report =
                whole ? RouteRecovery.run(context, route, flaw) : RouteRecovery.glance(context, route, flaw);
        listener.route(route, report, whole);
        return report.isNeeded();
    }

    private Optional<Flaw> flawOf(Route route, Cluster cluster, RecordFormats formats, @Nullable String otherSign) {
        boolean missing = !cluster.topics().containsKey(route.ledger())
                && cluster.commits().entrySet().stream()
                        .anyMatch(commit -> commit.getKey().topic().equals(route.requests())
                                && commit.getValue() != null
                                && !CommitMetadata.isForeign(commit.getValue().metadata()));
        return missing
                ? Optional.of(Flaw.MISSING)
                : new LedgerOrigin(cluster, route, formats, window, Time.SYSTEM, listener::remark).flaw(otherSign);
    }

    private boolean endHangingTransactions(TopicSnapshot topics) {
        HangingTransactions transactions =
                new HangingTransactions(admin, config.kafka().groupId(), topics);
        if (options.execute()) {
            transactions.fenceStopped();
        }
        List<HangingTransactions.Hanging> hanging = transactions.find();
        if (!transactions.hidden().isEmpty()) {
            listener.remark("A transaction that hangs in " + String.join(", ", transactions.hidden())
                    + " is not seen, since this Kafka user may not read there.");
        }
        try {
            hanging.stream().filter(each -> options.execute()).forEach(transactions::abort);
        } catch (AuthorizationException e) {
            throw new SetupException(
                    "This Kafka user may not abort the transactions that hang in " + hanging
                            + ". Have them aborted with"
                            + " `kafka-transactions abort`, which is safe, and run this again.",
                    e);
        }
        if (!hanging.isEmpty()) {
            listener.hanging(hanging.stream().map(Object::toString).toList(), options.execute());
        }
        return !hanging.isEmpty();
    }

    /** Makes the topics that are missing, and checks the clock by which the recovery will date its pages. */
    private TopicSnapshot prepare() {
        KafkaClients clients = new KafkaClients(config.kafka());
        TopicSnapshot topics = setup.prepareForRecovery(clients);
        CheckedClock clock = new CheckedClock(Time.SYSTEM, window.clockTolerance(), CompletableFuture::new);
        long askedAt = clock.nanoTime();
        clock.observe(
                LedgerOwner.mark(
                        clients, config.routes().get(0).ledger(), config.kafka().groupId()),
                askedAt);
        clock.problem().ifPresent(problem -> {
            throw new SetupException("Nothing is recovered, since " + problem + ".");
        });
        return topics;
    }

    private void awaitEmptyGroup() {
        long giveUpAt = System.nanoTime() + GROUP_PATIENCE.toNanos();
        for (int members = members(); members > 0; members = members()) {
            if (System.nanoTime() - giveUpAt > 0) {
                throw new SetupException("Nothing is recovered, since the group "
                        + config.kafka().groupId() + " still has " + members + (members == 1 ? " member" : " members")
                        + ". Stop every instance first.");
            }
            Futures.pause(ASK_AGAIN_AFTER);
        }
    }

    private int members() {
        try {
            String group = config.kafka().groupId();
            return requireNonNull(Futures.await(
                                    admin.describeConsumerGroups(List.of(group)).all())
                            .get(group))
                    .members()
                    .size();
        } catch (GroupIdNotFoundException e) {
            return 0;
        }
    }
}
