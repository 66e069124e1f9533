package io.smoibridge.service.smp;

import io.smoibridge.client.SmoiSettings;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.FlowConfig;
import io.smoibridge.service.context.PipelineContext;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The SMP as the bridge uses it: the client, the limit on what is in flight, the breaker and its probe. A command is prepared, waits
 * in a lane for its {@link Permit}, and is sent; how it ends is reported to the permit. Owned by the pipeline thread, but where a
 * method says otherwise.
 */
public final class Smp {

    /** Whether commands get known outcomes. It decides how much is sent, to which endpoint, and by which instance. */
    public enum Health {
        WELL,
        /** It was sick, and waits for a write to try. */
        UNTRIED,
        /** It has no session, or is sick. */
        FAILING
    }

    /** How often to call {@link #tick}. */
    public static final Duration TICK = Duration.ofMillis(250);

    private final SmpTransport transport;
    private final SubscriberProbe probe;
    private final CircuitBreaker breaker;
    private final InFlightLimiter limiter;
    private final PauseReporter pauses;

    private volatile boolean paused;

    /** Takes the size of the client's pool and its time-out from its settings. */
    public Smp(
            SmpTransport transport, SmoiSettings client, FlowConfig flow, DedupWindow window, PipelineContext context) {
        this.transport = transport;
        this.paused = flow.paused();
        this.probe = new SubscriberProbe(transport, client.catalogue(), context.time());
        this.breaker = new CircuitBreaker(
                probe,
                transport::failOver,
                client.connections() * client.sessionsPerConnection(),
                context.thread(),
                context.time(),
                context.metrics());
        this.limiter = new InFlightLimiter(client, flow, transport, probe, breaker, context);
        transport.checkQuietSessionsWith(probe::prepare);
        this.pauses = new PauseReporter(window.length(), context.time());
    }

    /** No permit is granted while this holds. Call {@link #grant} when it may have ended. */
    public void holdBackWhile(BooleanSupplier condition) {
        limiter.holdBackWhile(condition);
    }

    /** Takes up the live settings. */
    public void configure(FlowConfig flow, Catalogue catalogue) {
        paused = flow.paused();
        probe.use(catalogue);
        limiter.configure(flow);
    }

    /** This instance's part of the site's rate, from 0 to 1. */
    public void setShare(double ofTheSite) {
        limiter.setShare(ofTheSite);
    }

    /** A route that is held gets no permit. One that is let go gets its next at the next tick. */
    public void hold(String route, boolean held) {
        limiter.hold(route, held);
    }

    /** See {@link SmpTransport#prepare}. */
    public SmpTransport.PreparedCommand prepare(CommandSpec spec, Command command, @Nullable String terminal) {
        return transport.prepare(spec, command, terminal);
    }

    /** A new lane, for one partition of that route. */
    public PermitLane lane(String route) {
        return limiter.lane(route);
    }

    /** Grants as many of the waiting permits as it may. Call it when the transport's capacity has risen. */
    public void grant() {
        limiter.grant();
    }

    /** Permits are granted ahead of the slots by what was answered during the last commit. */
    public void commitBegan() {
        limiter.commitBegan();
    }

    /** See {@link SmpTransport#recallWaiting}. */
    public void recallWaiting() {
        transport.recallWaiting();
    }

    /** A lane may stop being {@link PermitLane#isBackedUp backed up} with it. */
    public void tick() {
        limiter.tick();
        pauses.observe(paused, limiter.granted());
    }

    public Health health() {
        if (transport.capacity() == 0 || breaker.problem().isPresent()) {
            return Health.FAILING;
        }
        return breaker.isClosed() ? Health.WELL : Health.UNTRIED;
    }

    /** For any thread. */
    public boolean isPaused() {
        return paused;
    }

    /** For any thread: why the breaker holds requests back, if it does. */
    public Optional<String> sickness() {
        return breaker.problem();
    }

    /** For any thread: the slots that the adaptive limit allowed at the last tick. */
    public int limit() {
        return limiter.shownLimit();
    }
}
