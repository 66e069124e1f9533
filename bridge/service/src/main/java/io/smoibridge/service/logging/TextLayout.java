package io.smoibridge.service.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.StackTraceElementProxy;
import ch.qos.logback.core.LayoutBase;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** One line for an event, whatever its text holds. Only a stack trace adds lines, and those begin with a tab. */
final class TextLayout extends LayoutBase<ILoggingEvent> {
    static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    @Override
    public String doLayout(ILoggingEvent event) {
        String level = event.getLevel().toString();
        String logger = event.getLoggerName();
        StringBuilder text = new StringBuilder(TIME.format(event.getInstant()))
                .append(' ')
                .append(level)
                .append(" ".repeat(6 - level.length()))
                .append(logger, logger.lastIndexOf('.') + 1, logger.length())
                .append(": ")
                .append(Escapes.oneLine(String.valueOf(event.getFormattedMessage())));
        event.getMDCPropertyMap()
                .forEach((key, value) ->
                        text.append(' ').append(key).append('=').append(Escapes.oneLine(String.valueOf(value))));
        for (IThrowableProxy cause = event.getThrowableProxy(); cause != null; cause = cause.getCause()) {
            text.append("\n\t").append(Escapes.oneLine(cause.getClassName() + ": " + cause.getMessage()));
            for (StackTraceElementProxy frame : cause.getStackTraceElementProxyArray()) {
                text.append("\n\t\t").append(frame.getSTEAsString());
            }
        }
        return text.append('\n').toString();
    }
}
