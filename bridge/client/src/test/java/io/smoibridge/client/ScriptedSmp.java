package io.smoibridge.client;

import static io.smoibridge.client.Rig.LONG;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * An SMP that says only what a test tells it to, in bytes that the codec has no part in. Logins and logouts are
 * answered by replaceable scripts; commands wait for the test.
 */
final class ScriptedSmp implements AutoCloseable {
    static final String OK = "ACK:MODI PPS BALANCE: RETN=0, DESC=\"done\"";
    static final String HEARTBEAT = "`SC`0004HBHBB7BDB7BD";

    /** A frame from the client, a character for each byte. */
    record Request(Peer peer, String header, String session, String control, String transaction, String text) {
        void ack(String mml) {
            peer.write(frame(session, "DLGCON", transaction, "TXEND", mml));
        }

        void part(String mml) {
            peer.write(frame(session, "DLGCON", transaction, "TXCON", mml));
        }

        void admit() {
            ack("ACK:LOGIN: RETN=0, DESC=\"welcome\"");
        }

        void refuse(int retn) {
            ack("ACK:LOGIN: RETN=" + retn + ", DESC=\"not today\"");
        }
    }

    final List<Peer> peers = new CopyOnWriteArrayList<>();
    final List<Request> logins = new CopyOnWriteArrayList<>();
    final List<Request> logouts = new CopyOnWriteArrayList<>();
    final BlockingQueue<Request> commands = new LinkedBlockingQueue<>();
    volatile Consumer<Request> onLogin = Request::admit;
    volatile Consumer<Request> onLogout = logout -> logout.ack("ACK:LOGOUT: RETN=0");
    volatile Consumer<Request> onCommand = commands::add;
    volatile boolean echoes;
    private final ServerSocket server;

    ScriptedSmp(ServerSocket server) {
        this.server = server;
        daemon(() -> {
            while (true) {
                Peer peer = new Peer(server.accept());
                peers.add(peer);
                daemon(peer::serve);
            }
        });
    }

    String endpoint() {
        return "127.0.0.1:" + port();
    }

    int port() {
        return server.getLocalPort();
    }

    Request next() throws InterruptedException {
        return requireNonNull(commands.poll(LONG.toSeconds(), TimeUnit.SECONDS), "no command came");
    }

    /** As Huawei writes it: fields right-aligned, and a semicolon before the padding. */
    static String frame(String session, String control, String transaction, String end, String mml) {
        String body = "1.00internal     ACK%s%6s0000%s%6s0000%s;".formatted(session, control, transaction, end, mml);
        return framed(body + " ".repeat(-body.length() & 3));
    }

    static String framed(String body) {
        byte[] sum = {-1, -1, -1, -1};
        for (int i = 0; i < body.length(); i++) {
            sum[i % 4] ^= (byte) body.charAt(i);
        }
        return "`SC`%04X%s%s".formatted(body.length(), body, HexFormat.of().formatHex(sum));
    }

    @Override
    public void close() throws IOException {
        server.close();
        peers.forEach(Peer::close);
    }

    static void daemon(Callable<?> work) {
        Thread thread = new Thread(new FutureTask<>(work), "scripted-smp");
        thread.setDaemon(true);
        thread.start();
    }

    final class Peer {
        final AtomicInteger heartbeats = new AtomicInteger();
        volatile boolean closed;

        /** Reads on and says nothing, as a proxy that has stopped forwarding. */
        volatile boolean mute;

        private final Socket socket;

        Peer(Socket socket) throws IOException {
            this.socket = socket;
            socket.setTcpNoDelay(true);
        }

        synchronized void write(String bytes) {
            try {
                if (!mute) {
                    socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
                }
            } catch (IOException e) {
                close();
            }
        }

        void close() {
            closed = true;
            try {
                socket.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private Void serve() throws IOException {
            try (DataInputStream in = new DataInputStream(socket.getInputStream())) {
                while (true) {
                    String body = read(in, Integer.parseInt(read(in, 8).substring(4), 16));
                    read(in, 8);
                    handle(body);
                }
            } finally {
                close();
            }
        }

        private void handle(String body) {
            if (body.equals("HBHB")) {
                if (echoes) {
                    write(HEARTBEAT);
                }
                heartbeats.incrementAndGet();
                return;
            }
            int at = body.startsWith("1.01") ? 28 : 20;
            Request request = new Request(
                    this,
                    body.substring(0, at),
                    body.substring(at, at + 8),
                    body.substring(at + 8, at + 14),
                    body.substring(at + 18, at + 26),
                    body.substring(at + 36).stripTrailing());
            if (request.text().startsWith("LOGIN")) {
                logins.add(request);
                onLogin.accept(request);
            } else if (request.text().startsWith("LOGOUT")) {
                logouts.add(request);
                onLogout.accept(request);
            } else {
                onCommand.accept(request);
            }
        }

        private static String read(DataInputStream in, int count) throws IOException {
            byte[] bytes = new byte[count];
            in.readFully(bytes);
            return new String(bytes, ISO_8859_1);
        }
    }
}
