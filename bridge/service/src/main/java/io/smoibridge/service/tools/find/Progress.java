package io.smoibridge.service.tools.find;

import io.smoibridge.service.tools.scan.Stretch;
import io.smoibridge.service.tools.terminal.Terminal;
import java.time.Duration;
import java.util.Collection;
import java.util.Locale;
import java.util.function.LongSupplier;

/** Tells the user how far a search is, once it takes long. Safe for any thread. */
final class Progress {
    static final Duration EVERY = Duration.ofSeconds(3);

    private final Terminal terminal;
    private final LongSupplier nanoTime;
    private long shownAt;
    private long expected;
    private long passed;

    Progress(Terminal terminal, LongSupplier nanoTime) {
        this.terminal = terminal;
        this.nanoTime = nanoTime;
        shownAt = nanoTime.getAsLong();
    }

    synchronized void expect(Collection<Stretch> stretches) {
        expected += stretches.stream().mapToLong(Stretch::length).sum();
    }

    /** Returns true, so that it can stand where a scan asks whether to go on. */
    synchronized boolean passed(long offsets) {
        passed += offsets;
        long now = nanoTime.getAsLong();
        if (now - shownAt >= EVERY.toNanos()) {
            shownAt = now;
            terminal.remark(String.format(Locale.ROOT, "Searched %,d of %,d records.", passed, expected));
        }
        return true;
    }
}
