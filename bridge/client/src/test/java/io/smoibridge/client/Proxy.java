package io.smoibridge.client;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands for a firewall that forgets its connections: it stops forwarding them and keeps both their sockets open. */
final class Proxy implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private volatile int generation;

    Proxy(int port) throws IOException {
        ScriptedSmp.daemon(() -> {
            while (true) {
                Socket near = server.accept();
                Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
                sockets.addAll(List.of(near, far));
                int born = generation;
                ScriptedSmp.daemon(() -> forward(near, far, born));
                ScriptedSmp.daemon(() -> forward(far, near, born));
            }
        });
    }

    String endpoint() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    /** Later connections work. */
    synchronized void forgetConnections() {
        generation++;
    }

    private Void forward(Socket from, Socket to, int born) throws IOException {
        byte[] bytes = new byte[4096];
        while (true) {
            int count = from.getInputStream().read(bytes);
            if (count < 0 || generation != born) {
                return null;
            }
            to.getOutputStream().write(bytes, 0, count);
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
