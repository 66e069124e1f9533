package io.smoibridge.service.tools.find;

import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Runs a few scans at once, so that one waits for Kafka while another decodes. For one thread. */
final class Scanners implements AutoCloseable {
    private static final int THREADS = 4;

    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, job -> {
        Thread thread = new Thread(job, "smoi-find");
        thread.setDaemon(true);
        return thread;
    });
    private final CompletionService<Boolean> ended = new ExecutorCompletionService<>(threads);
    private int running;

    @SuppressWarnings("FutureReturnValueIgnored") // The completion service hands it back.
    void start(Runnable scan) {
        ended.submit(scan, true);
        running++;
    }

    /** Throws the first failure as soon as it happens. */
    void awaitAll() throws InterruptedException {
        try {
            for (; running > 0; running--) {
                ended.take().get();
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
