package io.smoibridge.service.tools.check;

import io.smoibridge.service.admin.AdminServer;
import io.smoibridge.service.config.InstanceConfig;
import io.smoibridge.service.kafka.CompressionCodecs;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.cache.StateDisk;
import io.smoibridge.service.tracing.TracingSetup;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** What the bridge needs of its machine: the disk, the temporary folder, the admin port and the variables for tracing. */
final class HostCheck {
    private static final int TIMEOUT_MILLIS = 2_000;

    /** Enough for the headers and the list of paths that a bridge's admin server gives for one that does not exist. */
    private static final int MOST_ANSWER_BYTES = 512;

    private HostCheck() {}

    static void run(InstanceConfig config, CheckReport report) {
        stateDir(config.stateDir(), report);
        CompressionCodecs.problem()
                .ifPresentOrElse(
                        problem -> report.fail("compression", problem),
                        () -> report.ok("compression", String.join(", ", CompressionCodecs.NATIVE) + " can be read"));
        adminPort(config.adminListen(), report);
        tracing(new TracingSetup(System.getenv()), report);
    }

    static void tracing(TracingSetup setup, CheckReport report) {
        if (setup.isAsked()) {
            setup.problem()
                    .ifPresentOrElse(
                            problem -> report.warn("tracing", problem),
                            () -> report.ok("tracing", "the OTEL_ variables turn it on; the collector was not tried"));
        }
    }

    private static void stateDir(Path folder, CheckReport report) {
        Path existing = folder;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            report.fail(
                    "state-dir",
                    existing
                            + " is not a folder that this user may write to. Name another, or check as the bridge's user.");
            return;
        }
        StateDisk disk = new StateDisk(existing);
        try {
            disk.check();
            String state = existing.equals(folder) ? " is writable" : " can be created";
            report.ok("state-dir", folder + state + ", with " + (disk.freeBytes() >> 20) + " MB free");
        } catch (CacheException e) {
            report.fail("state-dir", String.valueOf(e.getMessage()));
        }
    }

    static void adminPort(InetSocketAddress listen, CheckReport report) {
        String host = listen.getHostString();
        String name = host + ":" + listen.getPort();
        InetSocketAddress address = new InetSocketAddress(host, listen.getPort());
        if (canBind(address)) {
            report.ok("admin.listen", name + " is free");
        } else if (!canBind(new InetSocketAddress(host, 0))) {
            report.fail("admin.listen", host + " is not an address of this machine. Name one that is.");
        } else if (isBridge(address)) {
            // An upgrade is checked beside the instance that it replaces.
            report.warn("admin.listen", "A running bridge holds " + name + ". Stop it before you start this one.");
        } else {
            report.fail(
                    "admin.listen", name + " is taken by another program, or closed to this user. Name another port.");
        }
    }

    private static boolean canBind(InetSocketAddress address) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(address);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isBridge(InetSocketAddress listen) {
        InetAddress host =
                listen.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : listen.getAddress();
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(host, listen.getPort()), TIMEOUT_MILLIS);
            socket.setSoTimeout(TIMEOUT_MILLIS);
            socket.getOutputStream().write("GET /check HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
            return new String(socket.getInputStream().readNBytes(MOST_ANSWER_BYTES), StandardCharsets.US_ASCII)
                    .contains(AdminServer.PATHS);
        } catch (IOException e) {
            return false;
        }
    }
}
