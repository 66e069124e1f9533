package io.smoibridge.harness.host;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Finds TCP ports to listen on. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    // Below the range that systems give to outgoing connections, one of which could take a port during a restart.
    private static final int FIRST = 20_000;
    private static final int END = 32_000;
    private static final int TRIES = 1_000;

    /**
     * A port may lie unused for a while, as during a restart, so each JVM takes its ports from blocks of its own. It
     * owns a block by keeping the block's first port bound until it exits.
     */
    private static final int BLOCK = 50;

    private static final List<Socket> OWNED_BLOCKS = new ArrayList<>();

    private static int next = FIRST;

    private Ports() {}

    /** A loopback port that is free now, and that neither this nor another running harness has been given. */
    public static synchronized int free() {
        for (int i = 0; i < TRIES; i++) {
            if (next % BLOCK == 0) {
                claimRandomBlock();
            } else if (isFree(LOOPBACK, next++)) {
                return next - 1;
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

    private static void claimRandomBlock() {
        int first = ThreadLocalRandom.current().nextInt(FIRST / BLOCK, END / BLOCK) * BLOCK;
        Socket claim = new Socket();
        try {
            claim.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), first));
            OWNED_BLOCKS.add(claim);
            next = first + 1;
        } catch (IOException taken) {
            Sockets.closeQuietly(claim);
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
