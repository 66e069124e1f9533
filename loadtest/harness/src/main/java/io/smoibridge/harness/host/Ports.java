package io.smoibridge.harness.host;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Finds TCP ports to listen on. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    // Below the range that systems give to outgoing connections, one of which could take a port during a restart.
    private static final int FIRST = 20_000;
    private static final int END = 32_000;
    private static final int TRIES = 1_000;

    /** The tests run in two JVMs. One takes the even ports and one the odd, since a port may lie unused for a while. */
    private static final int PARITY = Integer.getInteger("smoi.fork", 0) % 2;

    private static final Set<Integer> GIVEN = ConcurrentHashMap.newKeySet();

    private Ports() {}

    /** A loopback port that is free now, and that this JVM has not been given before. */
    public static int free() {
        for (int i = 0; i < TRIES; i++) {
            int port = ThreadLocalRandom.current().nextInt(FIRST / 2, END / 2) * 2 + PARITY;
            if (GIVEN.add(port) && isFree(LOOPBACK, port)) {
                return port;
            }
        }
        throw new HarnessException("Found no free port between " + FIRST + " and " + END + " on " + LOOPBACK + ".");
    }

    public static void requireFree(String host, int port) {
        if (!isFree(host, port)) {
            throw new HarnessException("Cannot listen on " + host + ":" + port
                    + ". Give an address of this machine and a port that nothing else uses.");
        }
    }

    private static boolean isFree(String host, int port) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(host, port));
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
