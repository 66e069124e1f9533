package io.smoibridge.service.request.admission;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.config.Cap;
import java.time.Duration;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class KeyCountsTest {
    private static final Cap CAP =
            new Cap("MODI PPS BALANCE", "INCRMENT", Cap.NONE, Duration.ofHours(1), 20, Cap.NONE, Cap.NONE);

    @Test
    void amongTenMillionKeysARunawayIsStoppedAtItsCapAndNoOtherKeyIs() {
        KeyCounts counts = new KeyCounts();
        SplittableRandom random = new SplittableRandom(1);
        int runawayPaid = 0;
        int othersStopped = 0;
        for (int i = 0; i < 10_000_000; i++) {
            boolean runaway = i > 5_000_000 && i % 10_000 == 0;
            long name = runaway ? 42 : random.nextLong();
            if (counts.wouldPass(name, CAP, 1, i / 10)) {
                othersStopped += runaway ? 0 : 1;
            } else {
                counts.add(name, CAP, 1, i / 10);
                runawayPaid += runaway ? 1 : 0;
            }
        }

        assertThat(runawayPaid).isEqualTo(20);
        assertThat(othersStopped).isZero();
    }
}
