package io.smoibridge.service.forwarding;

import static io.smoibridge.service.CoreRig.topUp;
import static io.smoibridge.service.forwarding.Records.key;
import static io.smoibridge.service.forwarding.Records.sent;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.CoreRig;
import io.smoibridge.service.forwarding.Placement.Way;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.InMemoryLedger;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Partition 0 of a topic that has grown from 2 partitions to 3. */
class ForwarderTest {

    private static final Homes GROWN = new Homes(2, List.of(2, 3), 0);

    private final CoreRig rig = new CoreRig();
    private final ForwardingHeader header = new ForwardingHeader(InMemoryLedger.ID);
    private HomePartitioner partitioner;
    private Forwarder forwarder;

    @BeforeEach
    void takeOver() {
        rig.takeOver(rig.claims);
        wire(new ForwardingState.On(GROWN));
    }

    @Test
    void aPartitionRemembersWhenItLastForwarded() {
        assertThat(place(sent(0, key(0, 0)), false)).isEqualTo(Way.HERE);
        assertThat(partitioner.forwardedAt()).isZero();
        long now = rig.time.millis();

        assertThat(place(sent(0, key(1, 1)), false)).isEqualTo(Way.FORWARDED);

        assertThat(partitioner.forwardedAt()).isEqualTo(now);
    }

    @Test
    void onlyAnOldHomeOfTheKeyTellsTheNextThatAnIdIsTaken() {
        place(sent(0, key(0, 2)), true);
        place(sent(0, key(0, 2)), false);
        place(sent(0, key(1, 2)), true);
        place(copy(key(0, 2), true), false);

        assertThat(rig.committed(Records.TOPIC))
                .extracting(copy -> ((ForwardedRecord) header.open(Records.polled(copy, 0))).idTaken())
                .containsExactly(true, false, false, true);
    }

    @Test
    void anIdThatWasTakenHereBeforeForwardingBeganIsTakenAtTheKeysHomeToo() {
        place(sent(0, key(1, 2)), claimedAt(GROWN.since()));

        assertThat(rig.committed(Records.TOPIC))
                .extracting(copy -> ((ForwardedRecord) header.open(Records.polled(copy, 0))).idTaken())
                .containsExactly(true);
    }

    @Test
    void theLastHomeRefusesAnIdThatIsTakenHereOrOnTheWay() {
        assertThat(place(copy(key(0, 0), false), false)).isEqualTo(Way.HERE);
        assertThat(place(copy(key(0, 0), false), true)).isEqualTo(Way.ID_TAKEN);
        assertThat(place(copy(key(0, 0), true), false)).isEqualTo(Way.ID_TAKEN);
    }

    @Test
    void inFormat1ACopyWaitsAndACallersRecordRunsWhereItArrives() {
        wire(new ForwardingState.AwaitingUpgrade());

        assertThat(place(copy(key(0, 0), false), false)).isEqualTo(Way.WAITS);
        assertThat(place(sent(0, key(1, 1)), false)).isEqualTo(Way.HERE);
        assertThat(forwarder.isHomeOf(sent(0, key(1, 1)))).isTrue();
    }

    private ConsumerRecord<byte[], byte[]> copy(String key, boolean idTaken) {
        return Records.polled(header.copy(sent(1, key), new HomePartitioner.Hop(0, 2, false), idTaken, 2_000), 0);
    }

    private void wire(ForwardingState state) {
        partitioner = new HomePartitioner(0, state, 0, () -> false);
        forwarder = new Forwarder(
                partitioner,
                ScriptedGroup.topic(3, true),
                InMemoryLedger.ID,
                rig.outbox,
                rig.context.metrics(),
                rig.time);
    }

    private Placement place(ConsumerRecord<byte[], byte[]> polled, boolean idTaken) {
        return place(polled, idTaken ? claimedAt(GROWN.since() + 1) : null);
    }

    private static ClaimMetadata claimedAt(long millis) {
        return new ClaimMetadata(1, millis, new Digest(1, 1), 0, millis);
    }

    private Placement place(ConsumerRecord<byte[], byte[]> polled, ClaimMetadata other) {
        List<Placement> placed = new ArrayList<>();
        rig.run(() -> placed.add(forwarder.place(forwarder.original(polled), topUp("pay", "1"), other)));
        return placed.get(0);
    }
}
