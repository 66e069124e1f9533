package io.smoibridge.harness.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.chaos.Routing.Attempt;
import io.smoibridge.harness.stack.Partitioner;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkloadTest {
    private static final int PARTITIONS = 6;
    private static final Set<Partitioner> ALL = EnumSet.allOf(Partitioner.class);

    private final Map<String, Attempt> firstTries = new HashMap<>();

    private record Retry(Attempt first, Attempt again) {
        boolean stayed() {
            return first.partition() == again.partition() && first.partitioner() == again.partitioner();
        }
    }

    /** The CRC32 of the first key is 0xcbf43926, and the FNV-1a of the second is 0xbf9cf968, a negative int. */
    @ParameterizedTest
    @CsvSource({"CRC32, 123456789, 262", "FNV1A, foobar, 576", "ROUND_ROBIN, any, 7"})
    void aPartitionerChoosesAsTheClientThatItStandsFor(Partitioner partitioner, String key, int partition) {
        assertThat(partitioner.partition(key, 1_007, 1_000)).isEqualTo(partition);
    }

    @Test
    void aRetryMayTakeAnyPartitionerButAReusedIdFollowsTheFirstTry() {
        List<Retry> retries = send(new Workload(1, Routing.free(1, ALL)), 5_000);

        assertThat(retries)
                .filteredOn(retry -> retry.first().partitioner() == Partitioner.CRC32)
                .extracting(retry -> retry.again().partitioner())
                .containsAll(ALL);
        assertThat(retries)
                .filteredOn(
                        retry -> !retry.first().request().equals(retry.again().request()))
                .isNotEmpty()
                .allMatch(Retry::stayed);
    }

    @Test
    void theRetriesOfAWriteFromBeforeTheUpgradeStayAndThoseOfLaterOnesMove() {
        Routing routing = Routing.pinned(1, ALL);
        Workload workload = new Workload(1, routing);

        assertThat(send(workload, 5_000)).isNotEmpty().allMatch(Retry::stayed);

        routing.unpin();

        List<Retry> afterwards = send(workload, 5_000);
        assertThat(afterwards)
                .filteredOn(retry -> retry.first().pinned())
                .isNotEmpty()
                .allMatch(Retry::stayed);
        assertThat(afterwards).filteredOn(retry -> !retry.first().pinned()).anyMatch(retry -> !retry.stayed());
    }

    private List<Retry> send(Workload workload, int requests) {
        List<Retry> retries = new ArrayList<>();
        for (int i = 0; i < requests; i++) {
            Attempt attempt = workload.next(PARTITIONS);
            Attempt first = firstTries.putIfAbsent(attempt.request().getRequestId(), attempt);
            if (first != null) {
                retries.add(new Retry(first, attempt));
            }
        }
        return retries;
    }
}
