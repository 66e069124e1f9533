package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.postTopUps;

import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LagTest {

    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void requestsBehindACallersOpenTransactionCountAsLagUntilItEnds() {
        rig.settings().set("topics.partitions", 1);
        LocalBridge bridge = rig.startBridge();

        Caller.inOneTransaction(rig.broker().bootstrapServers(), rig.names().requests(), slow -> {
            slow.send(Requests.topUp("open", ALICE, 5));
            postTopUps(rig, "behind", 500, 100);
            awaitMetric(bridge, "smoi_lag_records", 501);
        });

        assertAllSucceeded(rig, 501);
        awaitMetric(bridge, "smoi_lag_records", 0);
    }
}
