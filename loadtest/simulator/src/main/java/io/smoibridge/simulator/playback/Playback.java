package io.smoibridge.simulator.playback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smoibridge.codec.text.TextFiles;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;

/**
 * Plays the SMP's side of a trace. The first connection gets what the trace's first got, and so on, with the client's own ids and
 * the recorded delays. After the last it starts again. A client that sends something else is hung up on. Any thread may call it.
 */
public final class Playback implements AutoCloseable {
    private final Trace trace;
    private final ServerSocket server;
    private final Consumer<String> mismatches;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();

    private Playback(Trace trace, ServerSocket server, Consumer<String> mismatches) {
        this.trace = trace;
        this.server = server;
        this.mismatches = mismatches;
    }

    /**
     * Returns once it listens.
     *
     * @param port 0 takes a free one
     * @param mismatches hears of each request that differs from the trace's
     * @throws IllegalArgumentException if the file is no trace
     */
    public static Playback start(Path file, String host, int port, Consumer<String> mismatches) throws IOException {
        Trace trace = Trace.parse(TextFiles.read(file));
        Playback playback = new Playback(trace, new ServerSocket(port, 0, InetAddress.getByName(host)), mismatches);
        playback.threads.execute(playback::accept);
        return playback;
    }

    public int port() {
        return server.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
        for (Socket socket : open) {
            socket.close();
        }
    }

    private void accept() {
        try {
            for (int next = 0; ; next = (next + 1) % trace.connections().size()) {
                Socket socket = server.accept();
                List<Trace.Event> events = trace.connections().get(next);
                open.add(socket);
                threads.execute(() -> serve(socket, events));
            }
        } catch (IOException | RejectedExecutionException e) {
            // It has been closed.
        }
    }

    private void serve(Socket socket, List<Trace.Event> events) {
        try (socket) {
            socket.setTcpNoDelay(true);
            play(events, new DataInputStream(socket.getInputStream()), socket.getOutputStream());
        } catch (IOException e) {
            // The client has gone, as it does at the end of every trace.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            open.remove(socket);
        }
    }

    private void play(List<Trace.Event> events, DataInputStream in, OutputStream out)
            throws IOException, InterruptedException {
        Map<String, String> sessions = new HashMap<>();
        Map<String, String> transactions = new HashMap<>();
        long before = events.isEmpty() ? 0 : events.get(0).millis();
        for (Trace.Event event : events) {
            RawFrame recorded = new RawFrame(event.bytes());
            if (event.kind() == Trace.Kind.FROM_CLIENT) {
                RawFrame came = recorded.hasHeader() ? nextFrame(in) : RawFrame.read(in);
                if (!came.shape().equals(recorded.shape())) {
                    mismatches.accept("Line " + event.line() + " has " + recorded.shape() + ", but the client sent "
                            + came.shape() + ".");
                    return;
                }
                if (came.hasHeader()) {
                    sessions.put(recorded.session(), came.session());
                    transactions.put(recorded.transaction(), came.transaction());
                }
            } else {
                Thread.sleep(Math.max(0, event.millis() - before));
                if (event.kind() == Trace.Kind.HANG_UP) {
                    return;
                }
                RawFrame answer = recorded.hasHeader()
                        ? recorded.withIds(
                                sessions.getOrDefault(recorded.session(), recorded.session()),
                                transactions.getOrDefault(recorded.transaction(), recorded.transaction()))
                        : recorded;
                out.write(answer.bytes().getBytes(ISO_8859_1));
            }
            before = event.millis();
        }
        mismatches.accept("The trace of this connection has ended, but the client sent "
                + nextFrame(in).shape() + ".");
    }

    private static RawFrame nextFrame(DataInputStream in) throws IOException {
        RawFrame frame = RawFrame.read(in);
        while (!frame.hasHeader()) {
            frame = RawFrame.read(in);
        }
        return frame;
    }
}
