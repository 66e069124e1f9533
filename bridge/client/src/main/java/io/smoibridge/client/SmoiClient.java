package io.smoibridge.client;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.Value;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Runs MML commands on an SMP, many at once over a few connections. Any thread may call it. One event loop owns all its
 * state and emits all its signals, so a subscriber must not block.
 */
public final class SmoiClient implements AutoCloseable {
    /**
     * How often, in all, a command is sent while its link or session keeps failing under it. Only a command that cannot
     * take effect twice is sent again, such as a read. The limit stops one that itself breaks links from breaking them
     * for ever.
     */
    public static final int MOST_SENDS = 5;

    static final long NEVER = Long.MAX_VALUE / 4;

    private final EventLoop loop;
    private final FrameCodec codec;
    private final ClientRuntime runtime;
    private final CompletableFuture<Void> closed;

    private SmoiClient(SmoiSettings settings, EventLoop loop, @Nullable EventLoopGroup owned) {
        this.loop = loop;
        this.codec = new FrameCodec(settings);
        this.runtime = new ClientRuntime(settings, codec, loop);
        this.closed = owned == null ? runtime.stopped : runtime.stopped.thenCompose(stopped -> EventLoops.stop(owned));
        loop.execute(runtime::start);
    }

    /** Returns at once, and connects in the background on a thread of its own. */
    public static SmoiClient start(SmoiSettings settings) {
        EventLoopGroup group = newEventLoop("smoi-client");
        return new SmoiClient(settings, group.next(), group);
    }

    /** Runs on a loop from {@link #newEventLoop}, which stays the caller's to stop. */
    public static SmoiClient start(SmoiSettings settings, EventLoop loop) {
        return new SmoiClient(settings, loop, null);
    }

    /** A group of one daemon thread. */
    public static EventLoopGroup newEventLoop(String threadName) {
        return EventLoops.create(threadName);
    }

    /**
     * Encodes a command for this client.
     *
     * @param terminal null for that of the settings
     * @throws MmlException if a value cannot be written safely
     * @throws CommandTooLargeException if the command does not fit a frame
     */
    public Call prepare(CommandSpec spec, Command command, @Nullable String terminal) {
        return codec.prepare(spec, command, terminal);
    }

    /** As {@link #send(Call, long, Consumer)}, waiting for a slot however long it takes. */
    public Flux<Message> send(Call call) {
        return send(call, System.nanoTime() + NEVER, null);
    }

    /**
     * Writes the call at most once, when subscribed to, and emits each part of its ACK whatever the RETN. It fails with
     * a {@link SmoiException}. The flux takes one subscriber. Cancelling withdraws a call that still waits; one that was
     * written keeps its slot until its ACK or time-out.
     *
     * @param sendByNanos the {@link System#nanoTime} after which the call is not written
     * @param lateAck called at most once, after a time-out, with all later parts if the last of them comes after all
     */
    public Flux<Message> send(Call call, long sendByNanos, @Nullable Consumer<List<Message>> lateAck) {
        if (call.origin != codec) {
            throw new IllegalArgumentException("the call was prepared by another client, whose encoding may differ");
        }
        return new AckFlux(runtime.queue, call, sendByNanos, lateAck);
    }

    /**
     * Runs a catalogued command and gives the parts of its ACK. It waits up to a minute for a slot. A read is sent
     * again if its link or session fails, up to {@value #MOST_SENDS} times in all. A write is sent once for each
     * subscription, so do not retry it.
     *
     * @param params each a String, an integer, a {@link Value} or a collection of them
     */
    public Mono<List<Message>> execute(String command, Map<String, ?> params) {
        return Mono.defer(() -> new CommandExecution(this, codec.settings().catalogue(), command, params).run());
    }

    /**
     * Uses this password for later logins, and this catalogue from now on. Sessions and the commands in them go on. A
     * new password ends the pause that follows a refused login.
     *
     * @throws IllegalArgumentException if a login could not carry the password; nothing changes then
     */
    public void update(String password, Catalogue catalogue) {
        if (codec.update(password, catalogue)) {
            EventLoops.tryExecute(loop, runtime::passwordChanged);
        }
    }

    /** Fails every call that still waits for a slot, with {@link NotSentException}. On the client's own thread, at once. */
    public void recallWaiting() {
        runtime.queue.onLoop(runtime.queue::recall);
    }

    /** Puts no more than so many commands in one session from now on, nor more than the settings allow. */
    public void limitTransactionsPerSession(int most) {
        int slots = SettingsValidator.count("the limit", most, Integer.MAX_VALUE);
        runtime.queue.onLoop(() -> runtime.limitSlotsPerSession(slots));
    }

    /** Moves to the next endpoint, if there is another. Commands in flight finish where they are. */
    public void failOver() {
        EventLoops.tryExecute(loop, runtime::failOver);
    }

    /**
     * Has a read go before any write on a session that has been quiet for a twentieth of {@code session-idle}, since the SMP may
     * have forgotten it.
     *
     * @param read called on the client's thread. If it gives null, the session is renewed instead.
     */
    public void checkQuietSessionsWith(Supplier<@Nullable Call> read) {
        runtime.queue.onLoop(() -> runtime.quiet.checkWith(read));
    }

    /** The transactions that the live sessions can hold, busy or not. */
    public int capacity() {
        return runtime.statusPublisher.current().capacity();
    }

    /** The commands that were written and await their ACK. */
    public int inFlight() {
        return runtime.inFlight.get();
    }

    /** The present status, then each change. A slow subscriber gets the latest. */
    public Flux<SmoiStatus> status() {
        return Flux.defer(() -> loop.inEventLoop() || runtime.stopped.isDone()
                ? runtime.statusPublisher.changes()
                : runtime.statusPublisher.changes().subscribeOn(Schedulers.fromExecutor(loop)));
    }

    /** NOTIFY messages from now on. Nothing is buffered, so a subscriber without demand misses them. */
    public Flux<Message> notifications() {
        return runtime.notifications.asFlux();
    }

    /** Fails the waiting calls, then gives those in flight and the logouts 3 seconds before it closes the connections. */
    public Mono<Void> shutdown() {
        return Mono.fromFuture(this::stop, true);
    }

    /** Waits for {@link #shutdown}, except on the client's own thread, where it only starts it. */
    @Override
    public void close() {
        CompletableFuture<Void> done = stop();
        if (!loop.inEventLoop()) {
            done.join();
        }
    }

    private CompletableFuture<Void> stop() {
        EventLoops.tryExecute(loop, runtime::stop);
        return closed;
    }
}
