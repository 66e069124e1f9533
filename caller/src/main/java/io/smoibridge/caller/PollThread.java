package io.smoibridge.caller;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls until it is closed. It outlasts every exception, and logs one warning for each run of them. */
final class PollThread implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PollThread.class);
    private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long STOP_WAIT_MILLIS = 5_000;

    /** All methods run on the thread. */
    interface Poller {
        void poll() throws InterruptedException;

        /** No poll follows, so whatever waits for one must end. */
        void died(Error cause);

        void close();
    }

    private final Thread thread;
    private volatile boolean closed;

    PollThread(String name, Poller poller) {
        thread = CallerThreads.daemon(name, () -> {
            try {
                run(poller);
            } catch (Error e) {
                LOG.error("{} has died", name, e);
                poller.died(e);
            }
        });
        thread.start();
    }

    private void run(Poller poller) {
        boolean failing = false;
        while (!closed) {
            try {
                poller.poll();
                failing = false;
            } catch (InterruptedException | RuntimeException e) {
                if (!closed && !failing) {
                    LOG.warn(
                            "{} cannot read, and keeps trying: {}",
                            Thread.currentThread().getName(),
                            e.toString());
                }
                failing = true;
                if (!Thread.interrupted() && !closed) {
                    LockSupport.parkNanos(PAUSE_NANOS);
                }
            }
        }
        poller.close();
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        try {
            thread.join(STOP_WAIT_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
