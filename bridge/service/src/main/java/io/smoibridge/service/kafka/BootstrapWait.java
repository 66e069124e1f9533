package io.smoibridge.service.kafka;

import io.smoibridge.service.config.KafkaConfig;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Kafka client cannot be made while no bootstrap server's name resolves, as when all start at once in a cluster. */
public final class BootstrapWait {

    private static final Logger LOG = LoggerFactory.getLogger(BootstrapWait.class);
    private static final Duration RETRY = Duration.ofSeconds(1);

    private BootstrapWait() {}

    /** Makes a client as soon as a name resolves. An interrupt ends the wait. */
    public static <T> T untilResolved(KafkaConfig config, Supplier<T> client) {
        OutageLogger outage = new OutageLogger(LOG, "Looking up Kafka at " + config.bootstrapServers());
        while (true) {
            try {
                T made = client.get();
                outage.worked();
                return made;
            } catch (KafkaException e) {
                if (!isUnresolved(e)) {
                    throw e;
                }
                outage.failed(e);
                Futures.pause(RETRY);
            }
        }
    }

    /** Only the text tells this from the mistakes in the settings that no wait would heal. */
    public static boolean isUnresolved(Throwable error) {
        return KafkaErrors.describe(error).startsWith("No resolvable bootstrap urls");
    }
}
