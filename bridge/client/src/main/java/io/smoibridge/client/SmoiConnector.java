package io.smoibridge.client;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.resolver.NoopAddressResolverGroup;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.time.Duration;
import java.util.Arrays;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.netty.Connection;
import reactor.netty.tcp.TcpClient;

/** Opens connections on the client's event loop, and signals on it. */
final class SmoiConnector {
    private final TcpClient tcp;
    private final Scheduler onLoop;

    SmoiConnector(SmoiSettings settings, EventLoop loop) {
        TcpClient plain = TcpClient.newConnection()
                .runOn(loop)
                .resolver(NoopAddressResolverGroup.INSTANCE)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int)
                        settings.connectTimeout().toMillis())
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.SO_KEEPALIVE, true);
        SSLContext tls = settings.tls();
        this.tcp = tls == null ? plain : secured(plain, tls, settings.connectTimeout());
        this.onLoop = Schedulers.fromExecutor(loop);
    }

    /** The JDK looks the name up, as every other tool on the host would. It blocks, so it runs off the loop. */
    Mono<Channel> dial(Endpoint endpoint) {
        return Mono.fromCallable(() -> InetAddress.getAllByName(endpoint.host()))
                .subscribeOn(Schedulers.boundedElastic())
                .publishOn(onLoop)
                .flatMap(addresses -> Arrays.stream(addresses)
                        .map(address -> connect(new InetSocketAddress(address, endpoint.port())))
                        .reduce((first, next) -> first.onErrorResume(SocketException.class, failure -> next))
                        .orElseThrow());
    }

    private Mono<Channel> connect(InetSocketAddress address) {
        return tcp.remoteAddress(() -> address).connect().map(Connection::channel);
    }

    private static TcpClient secured(TcpClient plain, SSLContext tls, Duration timeout) {
        SslContext context = new JdkSslContext(
                tls, true, null, IdentityCipherSuiteFilter.INSTANCE, null, ClientAuth.NONE, null, false);
        return plain.secure(spec ->
                spec.sslContext(context).handshakeTimeout(timeout).handlerConfigurator(SmoiConnector::verifyHostName));
    }

    private static void verifyHostName(SslHandler handler) {
        SSLParameters parameters = handler.engine().getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        handler.engine().setSSLParameters(parameters);
    }
}
