package io.smoibridge.service.pipeline;

import io.smoibridge.client.SmoiClient;
import io.smoibridge.client.SmoiStatus;
import io.smoibridge.service.admission.Policy;
import io.smoibridge.service.claims.Doubts;
import io.smoibridge.service.commit.CommitLoop;
import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.commit.RefusedRecordException;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.intake.Intake;
import io.smoibridge.service.kafka.Pulse;
import io.smoibridge.service.kafka.Trouble;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.order.Gate;
import io.smoibridge.service.reply.Addresses;
import io.smoibridge.service.reply.Encoding;
import io.smoibridge.service.reply.Formats;
import io.smoibridge.service.topics.Layout;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.TopicWatch;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** Wires together all that lives on the pipeline thread. The public methods are for other threads. */
public final class Engine implements CommitLoop.Listener {

    /** What the engine works with and does not own. */
    public record Surroundings(
            BridgeConfig config,
            Layout layout,
            Admin admin,
            SmoiClient client,
            Formats formats,
            Intake intake,
            Committer committer,
            Restorer restorer,
            PipelineThread thread,
            BridgeMetrics metrics,
            Clock clock) {}

    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);

    private static final Duration BEAT = Duration.ofMillis(250);

    private final Pulse pulse = new Pulse("pipeline");
    private final Disposable.Composite subscriptions = Disposables.composite();
    private final Surroundings around;
    private final PipelineThread thread;
    private final Gate gate;
    private final ReplyTopics replyTopics;
    private final Notifications notifications;
    private final Holdings holdings;
    private final TopicWatch watch;
    private final Upkeep upkeep;
    private volatile int partitions;
    private volatile int loading;
    private volatile @Nullable String smpProblem = "connecting";

    public Engine(Surroundings around, Encoding forNotifications, Encoding forDoubts) {
        BridgeConfig config = around.config();
        SmoiClient client = around.client();
        BridgeMetrics metrics = around.metrics();
        Clock clock = around.clock();
        this.around = around;
        this.thread = around.thread();
        CommitLoop commits = new CommitLoop(around.committer(), thread, this);
        // While Kafka takes no replies, the reads that wait at the gate must not make more.
        this.gate = new Gate(
                () -> commits.congested() ? 0 : client.capacity(), config.maxRate(), thread::after, System::nanoTime);
        this.replyTopics = new ReplyTopics(around.admin(), thread.scheduler());

        Smp smp = new Smp(
                client,
                config.smp().catalogue(),
                config.claimLease(),
                config.limits().replyBytes(),
                new SplittableRandom(new SecureRandom().nextLong()),
                thread,
                metrics,
                clock);
        Pipeline pipeline = new Pipeline(
                new Addresses(config, replyTopics, around.formats()), around.formats(), smp, metrics, clock);
        Map<String, Policy> policies = config.routes().stream()
                .collect(Collectors.toMap(Route::requests, route -> new Policy(route, config, client)));
        Budget budget = new Budget(config.limits(), config.smp().inFlightLimit());
        Services services = new Services(
                config,
                policies,
                pipeline,
                budget,
                gate,
                client,
                commits,
                around.intake(),
                around.restorer(),
                thread,
                clock);

        this.holdings = new Holdings(services, new Doubts(config.topics().doubts(), forDoubts, clock, metrics));
        this.notifications = new Notifications(
                around.layout().get(config.topics().notifications()),
                forNotifications,
                config.limits().notifications(),
                commits,
                metrics,
                clock);
        this.watch = new TopicWatch(around.admin(), around.layout());
        this.upkeep = new Upkeep(holdings, watch, around.admin(), services, metrics);
        metrics.watchBuffered(budget::usedRecords);
    }

    public void start() {
        around.metrics().watchPartitions(() -> partitions);
        thread.execute(() -> subscriptions.addAll(List.of(
                around.client().notifications().subscribe(notifications::add, thread::fail),
                around.client().status().subscribe(this::smpChanged, thread::fail),
                thread.every(BEAT, this::beat),
                upkeep.start())));
        around.intake().start(holdings, thread::fail);
    }

    private void smpChanged(SmoiStatus status) {
        smpProblem = status.capacity() > 0 ? null : Objects.requireNonNullElse(status.problem(), "connecting");
        thread.execute(gate::admit);
    }

    private void beat() {
        pulse.beat();
        partitions = holdings.size();
        Collection<Shard> serving = holdings.serving().values();
        loading = partitions - serving.size();
        gate.tick();
        serving.forEach(Shard::resume);
    }

    @Override
    public void failed(KafkaException cause) {
        LOG.debug("Starting again from the ledgers", cause);
        replyTopics.forget();
        if (cause instanceof RefusedRecordException refused
                && !around.layout().topics().containsKey(refused.topic())) {
            replyTopics.shun(refused.topic(), Trouble.describe(refused));
        }
        holdings.reload();
    }

    @Override
    public void cut() {
        gate.commitBegan();
    }

    @Override
    public void relieved() {
        gate.admit();
        holdings.serving().values().forEach(Shard::resume);
    }

    public List<String> problems() {
        List<String> problems = new ArrayList<>();
        watch.problem().ifPresent(problems::add);
        Optional.ofNullable(smpProblem).ifPresent(problem -> problems.add("no session with the SMP: " + problem));
        if (loading > 0) {
            problems.add("reading the ledger of " + loading + " partitions");
        }
        return problems;
    }

    public Pulse pulse() {
        return pulse;
    }

    /** Completes once the commands that run are answered and committed. */
    public CompletableFuture<Void> drain() {
        return thread.call(holdings::drain);
    }

    public CompletableFuture<Void> flushNotifications() {
        return thread.call(notifications::flush);
    }

    /** Serves no partition from here on. */
    public CompletableFuture<Void> halt() {
        return CompletableFuture.runAsync(holdings::close, thread);
    }

    public CompletableFuture<Void> close() {
        return CompletableFuture.runAsync(
                () -> {
                    subscriptions.dispose();
                    notifications.close();
                },
                thread);
    }
}
