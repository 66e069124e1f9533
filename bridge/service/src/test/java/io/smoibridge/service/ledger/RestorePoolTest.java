package io.smoibridge.service.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.smoibridge.service.kafka.WorkerThread;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class RestorePoolTest {

    private static final TopicPartition FIRST = new TopicPartition("requests", 0);
    private static final TopicPartition SECOND = new TopicPartition("requests", 1);

    @AutoClose
    private final WorkerThread thread = new WorkerThread("restore");

    private final RestorePool pool =
            new RestorePool(List.of(new RestorePool.Member(thread, null)), Duration.ZERO, Time.SYSTEM);

    @Test
    void aLongReadMakesWayForAShortOneAndThenGoesOn() {
        CompletableFuture<String> quick = new CompletableFuture<>();
        CompletableFuture<String> slow = pool.run(
                        FIRST,
                        (restorer, turn) -> Mono.fromSupplier(() -> {
                            await().until(() -> quick.isDone() || turn.isOver());
                            if (!quick.isDone()) {
                                throw new CancellationException();
                            }
                            return "after " + quick.join();
                        }))
                .toFuture();

        pool.run(SECOND, (restorer, turn) -> Mono.just("quick")).subscribe(quick::complete);

        assertThat(slow.join()).isEqualTo("after quick");
    }
}
