package io.smoibridge.service.admin;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.util.NetUtil;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.service.metrics.MeterReader;
import io.smoibridge.service.time.Time;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** Serves health, metrics and the status page on a thread of its own, so it answers even when the pipeline is stuck. */
public final class AdminServer implements AutoCloseable {
    /** The answer for a path that does not exist, by which {@code check} knows a running bridge. */
    public static final String PATHS = AdminHandler.PATHS;

    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(90);
    private static final int MAX_CONNECTIONS = 256;

    private final EventLoopGroup thread;
    private final DisposableServer server;

    private AdminServer(EventLoopGroup thread, DisposableServer server) {
        this.thread = thread;
        this.server = server;
    }

    /** Fails with a message for the operator if the address cannot be bound. */
    public static AdminServer start(InetSocketAddress listen, Health health, PrometheusMeterRegistry registry)
            throws IOException {
        MeterReader meters = new MeterReader(registry);
        History history = new History(meters, health, Time.SYSTEM);
        AdminHandler handler = new AdminHandler(health, registry::scrape, new StatusReport(meters, health, history));
        EventLoopGroup thread = SmoiClient.newEventLoop("smoi-admin");
        long pause = History.SAMPLE_EVERY.toMillis();
        Future<?> unused = thread.scheduleWithFixedDelay(history::sample, pause, pause, TimeUnit.MILLISECONDS);
        try {
            return new AdminServer(
                    thread,
                    HttpServer.create()
                            .runOn(thread)
                            .bindAddress(() -> new InetSocketAddress(listen.getHostString(), listen.getPort()))
                            .idleTimeout(IDLE_TIMEOUT)
                            .maxConnections(MAX_CONNECTIONS)
                            .handle(handler::serve)
                            .bindNow());
        } catch (ChannelBindException e) {
            stop(thread);
            throw new IOException(
                    "admin.listen: cannot listen on " + listen.getHostString() + ":" + listen.getPort()
                            + "; give an address of this machine and a port that nothing else uses",
                    e);
        }
    }

    /** With the port that was bound, where the setting said 0. */
    public URI url() {
        return URI.create("http://" + NetUtil.toSocketAddressString((InetSocketAddress) server.address()));
    }

    @Override
    public void close() {
        server.disposeNow();
        stop(thread);
    }

    private static void stop(EventLoopGroup thread) {
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
}
