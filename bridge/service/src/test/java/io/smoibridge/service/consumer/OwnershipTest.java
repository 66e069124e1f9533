package io.smoibridge.service.consumer;

import static io.smoibridge.service.CoreRig.PARTITION;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class OwnershipTest {

    private final Ownership ownership = new Ownership(PARTITION);

    @Test
    void aPinnedPartitionEndsAtOnceButIsGivenUpOnlyOnceItIsUnpinned() {
        ownership.pin();
        ownership.unpin();
        assertThat(ownership.pin()).isTrue();
        assertThat(ownership.ended()).isFalse();

        CompletableFuture<Void> over = Ownership.endAll(List.of(ownership));
        assertThat(ownership.ended()).isTrue();
        assertThat(over).isNotDone();
        ownership.unpin();

        assertThat(over).isCompleted();
        assertThat(ownership.pin()).isFalse();
    }
}
