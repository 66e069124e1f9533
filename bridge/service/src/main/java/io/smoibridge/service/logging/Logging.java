package io.smoibridge.service.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import io.smoibridge.service.config.LogConfig;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.LoggerFactory;

/** Sets Logback up from the configuration file, so there is no second file to keep. */
public final class Logging {
    static final String OWN_LOGGERS = "io.smoibridge";

    private static final AtomicLong DROPPED = new AtomicLong();

    private Logging() {}

    /** For the tools, which say what is wrong in their own words. */
    public static void silence() {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        context.reset();
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.OFF);
    }

    public static void start(LogConfig config, OutputStream out) {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        configure(context, config, out);
        // The last lines say why the process ends, and may still be queued.
        Runtime.getRuntime().addShutdownHook(new Thread(context::stop, "smoi-log-flush"));
    }

    /** The lines that the output did not take in time, since the process began. */
    public static long droppedLines() {
        return DROPPED.get();
    }

    static void configure(LoggerContext context, LogConfig config, OutputStream out) {
        context.reset();
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setLayout(config.style() == LogConfig.Style.JSON ? new JsonLayout() : new TextLayout());
        encoder.setCharset(StandardCharsets.UTF_8);
        OutputStreamAppender<ILoggingEvent> appender = new OutputStreamAppender<>();
        appender.setContext(context);
        appender.setEncoder(encoder);
        appender.setOutputStream(out);
        appender.start();
        DroppingAppender queue = new DroppingAppender(context, appender, DROPPED::incrementAndGet);
        queue.addFilter(new RepeatFilter());
        queue.start();

        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(queue);
        setLevels(context, config);
    }

    public static void setLevels(LogConfig config) {
        setLevels((LoggerContext) LoggerFactory.getILoggerFactory(), config);
    }

    private static void setLevels(LoggerContext context, LogConfig config) {
        // Libraries never log at debug level: Netty would print frames, and Kafka records, secrets and all.
        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(config.level() == LogConfig.Level.ERROR ? Level.ERROR : Level.WARN);
        context.getLogger(OWN_LOGGERS).setLevel(Level.toLevel(config.level().name()));
        context.getLogger("org.apache.kafka")
                .setLevel(Level.toLevel(config.kafkaLevel().name()));
    }
}
