package io.smoibridge.service.partition;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.config.Limits;
import io.smoibridge.service.ledger.InMemoryLedger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BufferBudgetTest {

    private static final Limits LIMITS = InMemoryLedger.CONFIG.limits();
    private static final long HALF = LIMITS.bufferBytes() / 2;

    private final BufferBudget budget = new BufferBudget(LIMITS, 1_000);

    @BeforeEach
    void twoPartitionsJoin() {
        budget.join();
        budget.join();
    }

    @Test
    void aPartitionGetsMoreThanItsOwnShareOnlyWhileTheCommonHalfLasts() {
        budget.add(1, HALF - 1);
        assertThat(budget.allowsMore(1, HALF - 1, 0)).isTrue();
        budget.add(1, 1);

        assertThat(budget.allowsMore(1, HALF / 2 - 1, 0)).isTrue();
        assertThat(budget.allowsMore(1, HALF / 2, 0)).isFalse();
        assertThat(budget.usedRecords()).isEqualTo(2);
    }

    @Test
    void twiceItsShareOfTheSlotsIsEnoughRecordsThatAreReady() {
        assertThat(budget.allowsMore(1, 0, 999)).isTrue();
        assertThat(budget.allowsMore(1, 0, 1_000)).isFalse();

        budget.leave();

        assertThat(budget.allowsMore(1, 0, 1_000)).isTrue();
    }
}
