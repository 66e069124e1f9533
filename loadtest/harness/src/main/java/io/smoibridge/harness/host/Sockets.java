package io.smoibridge.harness.host;

import java.io.Closeable;
import java.io.IOException;

final class Sockets {
    private Sockets() {}

    static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException alreadyBroken) {
            // It carries nothing more either way.
        }
    }
}
