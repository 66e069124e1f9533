package io.smoibridge.service.kafka;

import io.smoibridge.service.config.KafkaConfig;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** A fault that is retried until it heals. It is logged when it starts and when it ends, not at each try. Safe for any thread. */
public final class OutageLogger {

    private final Logger log;
    private final String what;
    private final String advice;
    private final AtomicReference<@Nullable String> problem = new AtomicReference<>();

    /** @param what such as "Committing to Kafka" */
    public OutageLogger(Logger log, String what) {
        this(log, what, "");
    }

    private OutageLogger(Logger log, String what, String advice) {
        this.log = log;
        this.what = what;
        this.advice = advice;
    }

    /** For whoever notices first that Kafka is away. It names the address, as {@code check} does. */
    public static OutageLogger reachingKafka(Logger log, KafkaConfig kafka) {
        return new OutageLogger(log, "Reaching Kafka at " + kafka.bootstrapServers(), KafkaErrors.WHERE_TO_LOOK + ". ");
    }

    public void failed(Throwable error) {
        String now = what + " fails: " + KafkaErrors.describe(error);
        if (problem.getAndSet(now) == null) {
            log.warn("{}. {}Trying again until it works.", now, advice);
        }
        log.debug("{}", now, error);
    }

    public void worked() {
        if (problem.get() != null && problem.getAndSet(null) != null) {
            log.info("{} works again", what);
        }
    }

    public Optional<String> problem() {
        return Optional.ofNullable(problem.get());
    }
}
