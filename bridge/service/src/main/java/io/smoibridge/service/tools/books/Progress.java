package io.smoibridge.service.tools.books;

import io.smoibridge.service.tools.terminal.Terminal;
import java.time.Duration;
import java.util.Locale;

/** Says every few seconds how far a long step has got. A short one says nothing. For one thread. */
final class Progress implements Runnable {
    private static final long EVERY = Duration.ofSeconds(5).toNanos();

    private final Terminal terminal;
    private final String what;
    private long count;
    private long shownAt = System.nanoTime();

    /** @param what follows the count, such as "rows read" */
    Progress(Terminal terminal, String what) {
        this.terminal = terminal;
        this.what = what;
    }

    @Override
    public void run() {
        if (++count % 10_000 == 0 && System.nanoTime() - shownAt > EVERY) {
            shownAt = System.nanoTime();
            terminal.remark(String.format(Locale.ROOT, "%,d %s...", count, what));
        }
    }
}
