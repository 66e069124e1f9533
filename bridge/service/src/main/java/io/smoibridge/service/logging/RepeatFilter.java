package io.smoibridge.service.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Libraries complain on each retry. This lets each of their loggers give one warning and one error a minute. Any
 * thread may log, so the map is guarded by this object's lock; loggers are classes, which bounds it.
 */
final class RepeatFilter extends Filter<ILoggingEvent> {
    private static final long QUIET_MILLIS = Duration.ofMinutes(1).toMillis();

    private final Map<String, Long> lastShown = new HashMap<>();

    @Override
    public FilterReply decide(ILoggingEvent event) {
        boolean complaint = event.getLevel().isGreaterOrEqual(Level.WARN);
        if (!complaint || event.getLoggerName().startsWith(Logging.OWN_LOGGERS)) {
            return FilterReply.NEUTRAL;
        }
        return isDue(event.getLoggerName() + event.getLevel(), event.getTimeStamp())
                ? FilterReply.NEUTRAL
                : FilterReply.DENY;
    }

    private synchronized boolean isDue(String source, long now) {
        Long last = lastShown.get(source);
        if (last != null && Math.abs(now - last) < QUIET_MILLIS) {
            return false;
        }
        lastShown.put(source, now);
        return true;
    }
}
