package io.smoibridge.service.logging;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.util.concurrent.atomic.AtomicLong;

/** Writes on a thread of its own, and drops the lines that find its queue full, so an unread output stops nothing else. */
final class DroppingAppender extends AsyncAppender {
    private static final int QUEUE_LINES = 8_192;
    private static final int FLUSH_MILLIS = 2_000;

    private final AtomicLong unreported = new AtomicLong();
    private final Runnable onDrop;

    DroppingAppender(LoggerContext loggers, Appender<ILoggingEvent> output, Runnable onDrop) {
        this.onDrop = onDrop;
        setContext(loggers);
        setName("log");
        setQueueSize(QUEUE_LINES);
        setDiscardingThreshold(0);
        setNeverBlock(true);
        setMaxFlushTime(FLUSH_MILLIS);
        Appender<ILoggingEvent> reporting = new UnsynchronizedAppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                output.doAppend(event);
                reportDrops(loggers, output);
            }
        };
        reporting.start();
        addAppender(reporting);
    }

    @Override
    protected void append(ILoggingEvent event) {
        event.prepareForDeferredProcessing();
        // Logback does not tell when it drops a line. Under this lock, room that has been seen stays free.
        synchronized (this) {
            if (getRemainingCapacity() > 0) {
                super.append(event);
            } else {
                unreported.incrementAndGet();
                onDrop.run();
            }
        }
    }

    private void reportDrops(LoggerContext loggers, Appender<ILoggingEvent> output) {
        if (unreported.get() > 0 && getRemainingCapacity() > QUEUE_LINES / 2) {
            String text =
                    unreported.getAndSet(0) + " log lines were dropped, since standard output was not read in time";
            output.doAppend(new LoggingEvent(
                    Logging.class.getName(), loggers.getLogger(Logging.class), Level.WARN, text, null, null));
        }
    }
}
