package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.stack.BridgeProcess;

/** A contender's process. */
interface Server extends AutoCloseable {
    long pid();

    boolean isAlive();

    /** SIGTERM. Returns once it has ended. */
    void stop();

    String logTail();

    /** SIGKILL. */
    @Override
    void close();

    static Server of(BridgeProcess bridge) {
        return new Server() {
            @Override
            public long pid() {
                return bridge.pid();
            }

            @Override
            public boolean isAlive() {
                return bridge.isAlive();
            }

            @Override
            public void stop() {
                if (bridge.stop() != 0) {
                    throw new HarnessException("The bridge did not stop in order. Its log ends:\n" + logTail());
                }
            }

            @Override
            public String logTail() {
                return bridge.logTail();
            }

            @Override
            public void close() {
                bridge.close();
            }
        };
    }
}
