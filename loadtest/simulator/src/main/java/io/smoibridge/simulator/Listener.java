package io.smoibridge.simulator;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.net.InetSocketAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** The listening socket and the connections that it accepted. The event loop owns it. */
final class Listener {
    private final Smp smp;
    private final Set<Link> links = new LinkedHashSet<>();
    private @Nullable ChannelFuture binding;
    private int port;
    private boolean frozen;

    Listener(Smp smp, int port) {
        this.smp = smp;
        this.port = port;
    }

    int port() {
        return port;
    }

    List<Link> links() {
        return List.copyOf(links);
    }

    /** Whether connections are silent from their start. */
    void setFrozen(boolean value) {
        frozen = value;
    }

    /** Listens, on the same port as before if there was one. */
    ChannelFuture listen() {
        if (binding == null || binding.cause() != null) {
            ChannelFuture started = new ServerBootstrap()
                    .group(smp.loop.group())
                    .channel(NioServerSocketChannel.class)
                    .option(ChannelOption.SO_REUSEADDR, true)
                    .childHandler(new ChannelInitializer<>() {
                        @Override
                        protected void initChannel(Channel channel) {
                            accept(channel);
                        }
                    })
                    .bind(smp.settings.host(), port);
            binding = started.addListener(done -> {
                if (done.isSuccess()) {
                    port = ((InetSocketAddress) started.channel().localAddress()).getPort();
                }
            });
        }
        return binding;
    }

    void stop() {
        if (binding != null) {
            binding.channel().close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
            binding = null;
        }
        links().forEach(Link::close);
    }

    private void accept(Channel channel) {
        SSLContext tls = smp.settings.tls();
        if (tls != null) {
            SSLEngine engine = tls.createSSLEngine();
            engine.setUseClientMode(false);
            engine.setNeedClientAuth(smp.settings.requireClientCertificate());
            channel.pipeline().addLast(new SslHandler(engine));
        }
        Link link = new Link(++smp.counters.connectionsAccepted, channel, smp, this == smp.second);
        channel.pipeline().addLast(link);
        links.add(link);
        channel.closeFuture().addListener(done -> links.remove(link));
        link.setSilent(frozen);
        if (smp.links().size() > smp.habits.mostConnections()) {
            links.remove(link);
            link.close();
        }
    }
}
