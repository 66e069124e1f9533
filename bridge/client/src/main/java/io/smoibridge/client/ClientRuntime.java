package io.smoibridge.client;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.FutureListener;
import io.netty.util.concurrent.ScheduledFuture;
import io.smoibridge.codec.mml.Message;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Sinks;

/** Wires the client's parts together, drives them with one timer, and stops them. Owned by the event loop. */
final class ClientRuntime {
    private static final Logger LOG = LoggerFactory.getLogger(SmoiClient.class);
    private static final long LONGEST_TICK = Duration.ofMillis(50).toNanos();

    /** While all sessions are up and nothing is in flight. It stays well below what counts as a freeze. */
    private static final long LONGEST_IDLE_TICK = Duration.ofMillis(250).toNanos();

    private static final long SHUTDOWN_GRACE = Duration.ofSeconds(3).toNanos();

    final StatusPublisher statusPublisher;
    final CallQueue queue;
    final AtomicInteger inFlight = new AtomicInteger();
    final Sinks.Many<Message> notifications = Sinks.unsafe().many().multicast().directBestEffort();
    final CompletableFuture<Void> stopped = new CompletableFuture<>();

    final QuietSessions quiet;

    private final EventLoop loop;
    private final List<Link> links = new CopyOnWriteArrayList<>();
    private final LinkPool pool;
    private final ReadHorizon horizon = new ReadHorizon(System.nanoTime());
    private final long shortestSpan;
    private final int allSessions;
    private final FutureListener<Object> loopEnded = ended -> finish();
    private @Nullable ScheduledFuture<?> timer;
    private boolean stopping;
    private long stopBy;

    ClientRuntime(SmoiSettings settings, FrameCodec codec, EventLoop loop) {
        this.loop = loop;
        this.statusPublisher = new StatusPublisher(settings);
        this.queue = new CallQueue(loop, statusPublisher, links, inFlight, settings.maxQueued());
        Advice advice = new Advice();
        this.quiet = new QuietSessions(settings, advice);
        LinkContext context = new LinkContext(codec, queue, inFlight, this::notified, advice, quiet);
        this.pool = new LinkPool(context, links, statusPublisher, new SmoiConnector(settings, loop));
        this.shortestSpan = Collections.min(
                        List.of(settings.ackTimeout(), settings.heartbeat(), settings.sessionIdle()))
                .toNanos();
        this.allSessions = settings.connections() * settings.sessionsPerConnection();
    }

    void start() {
        // Whoever lent the loop may stop it first, and no call may be left waiting then.
        loop.terminationFuture().addListener(loopEnded);
        timer = loop.schedule(this::tick, 0, TimeUnit.NANOSECONDS);
    }

    void passwordChanged() {
        pool.passwordChanged();
    }

    void failOver() {
        pool.failOver();
    }

    void limitSlotsPerSession(int most) {
        statusPublisher.limitSlotsPerSession(most);
        queue.wake();
    }

    void stop() {
        if (!stopping) {
            stopping = true;
            stopBy = System.nanoTime() + SHUTDOWN_GRACE;
            pool.shutDown();
            queue.close();
        }
    }

    private void tick() {
        try {
            long now = System.nanoTime();
            if (stopping) {
                pool.shutDown();
            }
            pool.sweep(now, horizon.tick(now));
            queue.sweep(now);
            if (stopping && (links.isEmpty() || now - stopBy > 0)) {
                finish();
            }
        } catch (RuntimeException e) {
            // Every time-out depends on the next tick.
            LOG.error("The SMOI client's timer failed", e);
        }
        if (!stopped.isDone() && !loop.isShuttingDown()) {
            boolean idle = !stopping
                    && inFlight.get() == 0
                    && statusPublisher.current().sessions() == allSessions;
            timer = loop.schedule(
                    this::tick,
                    Math.min(shortestSpan / 8, idle ? LONGEST_IDLE_TICK : LONGEST_TICK),
                    TimeUnit.NANOSECONDS);
        }
    }

    private void finish() {
        stop();
        links.forEach(link -> link.abort("the client was closed"));
        if (timer != null) {
            timer.cancel(false);
        }
        loop.terminationFuture().removeListener(loopEnded);
        statusPublisher.close();
        notifications.emitComplete(Sinks.EmitFailureHandler.FAIL_FAST);
        stopped.complete(null);
    }

    private void notified(Message message) {
        if (notifications.tryEmitNext(message).isFailure()) {
            LOG.debug("No subscriber took {}", message);
        }
    }
}
