package io.smoibridge.service.partition;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class OpenTransactionsTest {

    private static final TopicPartition PARTITION = new TopicPartition("requests", 2);

    private final Logger logger = (Logger) LoggerFactory.getLogger(OpenTransactions.class);
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();
    private final OpenTransactions transactions = new OpenTransactions();

    @BeforeEach
    void listen() {
        log.start();
        logger.setLevel(ch.qos.logback.classic.Level.WARN);
        logger.addAppender(log);
    }

    @AfterEach
    void stopListening() {
        logger.detachAppender(log);
        logger.setLevel(null);
    }

    @Test
    void eachTransactionThatStaysOpenDrawsOneWarning() {
        for (int second = 0; second < 120; second += 3) {
            observe(second, second < 60 ? 7 : 107, 507);
        }

        assertThat(log.list)
                .map(ILoggingEvent::getFormattedMessage)
                .satisfiesExactly(
                        first ->
                                assertThat(first).contains("transaction open at offset 7 of requests-2", "500 records"),
                        next -> assertThat(next).contains("offset 107", "400 records"));
    }

    @Test
    void shortTransactionsDrawNoneThoughOneIsOpenAtEveryLook() {
        for (int second = 0; second < 120; second += 3) {
            observe(second, second, second + 5);
        }

        assertThat(log.list).isEmpty();
    }

    @Test
    void aBacklogThatWaitsForTheSmpDrawsNone() {
        observe(0, 500, 500);
        observe(120, 500, 500);

        assertThat(log.list).isEmpty();
    }

    private void observe(int second, long stable, long end) {
        transactions.observe(
                Map.of(PARTITION, stable),
                Map.of(PARTITION, end),
                Duration.ofSeconds(second).toNanos());
    }
}
