package io.smoibridge.harness.kafka;

import io.smoibridge.harness.host.Waits;
import java.util.Optional;
import org.apache.kafka.common.KafkaFuture;

/** Waits for admin calls that may fail for a while, and that the caller repeats. */
public final class Calls {
    private Calls() {}

    public static boolean succeeds(KafkaFuture<?> call) {
        return answer(call.thenApply(value -> true)).isPresent();
    }

    /** Empty if the call fails. */
    public static <T> Optional<T> answer(KafkaFuture<T> call) {
        return Waits.result(
                "Kafka",
                call.toCompletionStage()
                        .handle((value, error) -> Optional.ofNullable(value))
                        .toCompletableFuture());
    }
}
