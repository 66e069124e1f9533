package io.smoibridge.harness.host;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HashSet;
import java.util.Set;

/** Passes TCP connections from one loopback port to another, unless it is cut. Safe for any thread. */
public final class LoopbackProxy implements AutoCloseable {
    private final ServerSocket listener;
    private final int targetPort;
    private final Set<Socket> sockets = new HashSet<>();
    private final Set<Socket> silenced = new HashSet<>();
    private boolean cut;

    private LoopbackProxy(ServerSocket listener, int targetPort) {
        this.listener = listener;
        this.targetPort = targetPort;
    }

    public static LoopbackProxy start(int port, int targetPort) {
        try {
            LoopbackProxy proxy =
                    new LoopbackProxy(new ServerSocket(port, 0, InetAddress.getLoopbackAddress()), targetPort);
            inBackground(proxy::acceptAll);
            return proxy;
        } catch (IOException e) {
            throw new HarnessException("Cannot listen on " + Ports.LOOPBACK + ":" + port + ": " + e, e);
        }
    }

    /** Closes the connections, and each new one at once, until {@link #mend}. */
    public synchronized void cut() {
        cut = true;
        sockets.forEach(Sockets::closeQuietly);
        sockets.clear();
    }

    /** Drops all that the present connections carry from now on, as a firewall that has forgotten them. New ones work. */
    public synchronized void silence() {
        silenced.addAll(sockets);
    }

    private synchronized boolean isSilenced(Socket socket) {
        return silenced.contains(socket);
    }

    public synchronized void mend() {
        cut = false;
    }

    @Override
    public void close() {
        Sockets.closeQuietly(listener);
        cut();
    }

    private void acceptAll() {
        while (!listener.isClosed()) {
            try {
                join(listener.accept());
            } catch (IOException closedOrTargetAway) {
                // The client sees its connection end, as it would without a proxy.
            }
        }
    }

    private synchronized void join(Socket client) throws IOException {
        if (cut) {
            client.close();
            return;
        }
        try {
            Socket target = new Socket(listener.getInetAddress(), targetPort);
            sockets.add(client);
            sockets.add(target);
            inBackground(() -> copy(client, target));
            inBackground(() -> copy(target, client));
        } catch (IOException e) {
            client.close();
            throw e;
        }
    }

    private void copy(Socket from, Socket to) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] bytes = new byte[8192];
            for (int count; (count = from.getInputStream().read(bytes)) >= 0; ) {
                if (!isSilenced(from)) {
                    to.getOutputStream().write(bytes, 0, count);
                }
            }
        } catch (IOException ended) {
            // Either side has gone, and closing both tells the other.
        }
        synchronized (this) {
            sockets.remove(from);
            silenced.remove(from);
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "loopback-proxy");
        thread.setDaemon(true);
        thread.start();
    }
}
