package io.smoibridge.client;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.ResourceLeakDetector;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.simulator.Operator;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.LoggerFactory;

/** Starts and stops what a test needs. It fails the test on a leaked buffer, a logged error or a logged secret. */
final class Rig implements BeforeEachCallback, AfterEachCallback {
    static final Duration LONG = Duration.ofSeconds(60);

    /** For tests that wait for a time-out. */
    static final Duration SHORT = Duration.ofMillis(700);

    static final String PASSWORD = "s3cr3tpw";
    static final String PIN = "424242424242424242";

    private static final ch.qos.logback.classic.Logger ROOT =
            (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("ROOT");

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final List<EventLoopGroup> loops = new ArrayList<>();
    private final Queue<ILoggingEvent> events = new ConcurrentLinkedQueue<>();
    private final AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
            event.prepareForDeferredProcessing();
            events.add(event);
        }
    };

    static void until(Callable<Boolean> condition) {
        Awaitility.await()
                .dontCatchUncaughtExceptions()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(LONG)
                .until(condition);
    }

    /** For showing that something does not happen. */
    static void holdsFor(Duration time, Callable<Boolean> condition) {
        Awaitility.await()
                .pollInterval(Duration.ofMillis(5))
                .during(time)
                .atMost(LONG)
                .until(condition);
    }

    /** One session on one connection, and no time-out that a slow machine could reach. */
    static SmoiSettingsBuilder settings(String... endpoints) {
        return SmoiSettings.builder()
                .endpoints(endpoints)
                .user("teller")
                .password(PASSWORD)
                .connections(1)
                .sessionsPerConnection(1)
                .ackTimeout(LONG)
                .connectTimeout(LONG)
                .heartbeat(Duration.ofHours(1));
    }

    static SmoiSettingsBuilder settings(Simulator smp) {
        return settings("127.0.0.1:" + smp.port());
    }

    static Call topUp(SmoiClient client, String comment) {
        CommandSpec spec = Catalogue.confirmed().find("MODI PPS BALANCE");
        Map<String, Value> params = Map.of(
                "MSISDN", Value.text("13900000001"), "INCRMENT", Value.text("5"), "COMMENT", Value.text(comment));
        return client.prepare(spec, spec.bind(params), null);
    }

    <T extends AutoCloseable> T own(T closeable) {
        opened.push(closeable);
        return closeable;
    }

    ScriptedSmp smp() {
        try {
            return own(new ScriptedSmp(new ServerSocket(0, 50, InetAddress.getLoopbackAddress())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Simulator simulator(SimulatorSettings.Builder settings) {
        return own(Simulator.start(
                settings.operators(Operator.of("teller", PASSWORD)).build()));
    }

    /** A port that is ours and refuses connections: bound, but not listening. */
    String deadEndpoint() throws IOException {
        Socket socket = own(new Socket());
        socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        return "127.0.0.1:" + socket.getLocalPort();
    }

    EventLoop loop() {
        EventLoopGroup group = SmoiClient.newEventLoop("test-loop");
        loops.add(group);
        return group.next();
    }

    SmoiClient start(SmoiSettingsBuilder settings) {
        return start(settings, loop());
    }

    /** Closed after the SMP, so that unanswered commands do not hold it up. */
    SmoiClient start(SmoiSettingsBuilder settings, EventLoop loop) {
        SmoiClient client = SmoiClient.start(settings.build(), loop);
        opened.addLast(client);
        return client;
    }

    SmoiClient ready(SmoiSettingsBuilder settings) {
        return ready(settings, loop());
    }

    SmoiClient ready(SmoiSettingsBuilder settings, EventLoop loop) {
        SmoiClient client = start(settings, loop);
        int limit = settings.build().inFlightLimit();
        until(() -> client.capacity() == limit);
        return client;
    }

    static String problemOf(SmoiClient client) {
        return client.status().mapNotNull(SmoiStatus::problem).blockFirst(LONG);
    }

    List<String> log() {
        return log(Level.TRACE);
    }

    List<String> warnings() {
        return log(Level.WARN);
    }

    private List<String> log(Level least) {
        return events.stream()
                .filter(event -> event.getLevel().isGreaterOrEqual(least))
                .map(event -> event.getFormattedMessage() + ThrowableProxyUtil.asString(event.getThrowableProxy()))
                .toList();
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        appender.start();
        ROOT.addAppender(appender);
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
        loops.forEach(group -> EventLoops.stop(group).join());
        // Netty reports a leak at the first allocation after the buffer was collected.
        assertThat(ResourceLeakDetector.getLevel()).isEqualTo(ResourceLeakDetector.Level.PARANOID);
        System.gc();
        System.gc();
        ByteBufAllocator.DEFAULT.buffer().release();
        ROOT.detachAppender(appender);
        assertThat(log(Level.ERROR)).isEmpty();
        assertThat(log()).noneMatch(line -> line.contains(PASSWORD) || line.contains(PIN));
    }
}
