package io.smoibridge.service.topics;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.config.DedupWindow;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;

class LedgerWatchTest {
    private CompletableFuture<TopicFacts> answer;
    private final LedgerWatch watch =
            new LedgerWatch(List.of("ledger"), new DedupWindow(Duration.ofHours(24), Duration.ZERO), name -> answer);

    @Test
    void aLedgerIsUnsafeUntilKafkaShowsThatItIsMended() {
        assertThat(look(ledger(Map.of("retention.ms", "3600000", "retention.bytes", "5"))))
                .singleElement()
                .asString()
                .contains("ledger has retention.ms=3600000", "retention.bytes=5");
        assertThat(look(CompletableFuture.failedFuture(new TimeoutException()))).hasSize(1);
        assertThat(look(ledger(Map.of("retention.ms", "-1")))).isEmpty();
    }

    private List<String> look(CompletableFuture<TopicFacts> next) {
        answer = next;
        watch.look().block();
        return watch.unsafe();
    }

    private static CompletableFuture<TopicFacts> ledger(Map<String, String> settings) {
        return CompletableFuture.completedFuture(
                new TopicFacts("ledger", Uuid.ONE_UUID, 1, 1, true, true, 1 << 20, settings));
    }
}
