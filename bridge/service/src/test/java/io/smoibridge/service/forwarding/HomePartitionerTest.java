package io.smoibridge.service.forwarding;

import static io.smoibridge.service.CoreRig.topUp;
import static io.smoibridge.service.forwarding.Records.bytes;
import static io.smoibridge.service.forwarding.Records.key;
import static io.smoibridge.service.forwarding.Records.quotedKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.ledger.Homes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

class HomePartitionerTest {

    private static final Homes TWO = Homes.startingAt(2, 2, 0);
    private static final Homes GROWN = TWO.grownTo(3, 0);
    private static final Homes THREE = GROWN.settled();

    private final ForwardingHeader header = new ForwardingHeader(Uuid.ONE_UUID);
    private List<Homes> known = List.of(THREE, THREE, THREE);
    private Request request = topUp("pay", "1");
    private boolean olderPeers;

    @Test
    void aRequestRunsWhereJavasPartitionerWouldHavePutIt() {
        assertThat(way(0, key(1, 2))).containsExactly(0, 2);
        assertThat(way(2, key(1, 2))).containsExactly(2);
    }

    @Test
    void oneWithoutAKeyRunsWhereItArrives() {
        for (int partition = 0; partition < 3; partition++) {
            assertThat(way(partition, null)).containsExactly(partition);
            assertThat(way(partition, "")).containsExactly(partition);
        }
    }

    @Test
    void afterAGrowthItVisitsItsOldHomeFirstEvenFromItsNewOne() {
        known = List.of(GROWN, GROWN, GROWN);

        assertThat(way(0, key(1, 2))).containsExactly(0, 1, 2);
        assertThat(way(1, key(1, 2))).containsExactly(1, 2);
        assertThat(way(2, key(1, 2))).containsExactly(2, 1, 2);
    }

    @Test
    void anOldHomeThatHasNotHeardOfTheGrowthStillRunsIt() {
        known = List.of(GROWN, TWO, GROWN);

        assertThat(way(2, key(1, 2))).containsExactly(2, 1);
    }

    @Test
    void aNewHomeThatHasNotHeardOfTheGrowthDoesNotSendItBack() {
        known = List.of(TWO, GROWN, GROWN);

        assertThat(way(1, key(1, 0))).containsExactly(1, 0);
    }

    @Test
    void aKeyInQuotesVisitsTheHomeOfItsBytesFirst() {
        assertThat(way(0, quotedKey(1, 2))).containsExactly(0, 1, 2);
        assertThat(way(1, quotedKey(1, 2))).containsExactly(1, 2);
        assertThat(way(2, quotedKey(1, 2))).containsExactly(2, 1, 2);
        assertThat(way(0, quotedKey(2, 2))).containsExactly(0, 2);
    }

    @Test
    void besideAnOlderMemberAKeyInQuotesRunsWhereThatOneWouldLookForIt() {
        String key = quotedKey(1, 2);
        String msisdn = key.replace("\"", "");
        olderPeers = true;
        assertThat(way(0, key)).as("not the MSISDN").containsExactly(0, 1);

        request = topUp("pay", msisdn);
        assertThat(way(0, key)).containsExactly(0, 2);
        request.setParams(Map.of("MSISDN", List.of(msisdn)));
        assertThat(way(0, key)).containsExactly(0, 2);
        request.setParams(Map.of("MSISDN", List.of(msisdn, "1")));
        assertThat(way(0, key)).containsExactly(0, 1);
    }

    @Test
    void everyPartitionOnAKeysWayIsAHomeOfItUntilTheOldOnesAreForgotten() {
        HomePartitioner old = partitioner(1, GROWN);
        assertThat(old.isHomeOf(bytes(key(1, 2)))).isTrue();
        assertThat(old.isHomeOf(bytes(key(0, 2)))).isFalse();

        old.forgetOldHomes();

        assertThat(old.isHomeOf(bytes(key(1, 2)))).isFalse();
        assertThat(HomePartitioner.homesOf(bytes(quotedKey(1, 2)), THREE)).containsExactly(1, 2);
    }

    @Test
    void aCopyIsMarkedAsBoundForTheQuotedHomeOnlyWhereThatIsNotTheLast() {
        HomePartitioner first = partitioner(0, THREE);

        assertThat(first.next(Records.sent(0, quotedKey(1, 2)), request).quoted())
                .isTrue();
        assertThat(first.next(Records.sent(0, quotedKey(2, 2)), request).quoted())
                .isFalse();
    }

    private HomePartitioner partitioner(int partition, Homes homes) {
        return new HomePartitioner(partition, new ForwardingState.On(homes), 0, () -> olderPeers);
    }

    /** The partitions that a record visits, from the one where its caller put it. */
    private List<Integer> way(int first, String key) {
        List<Integer> way = new ArrayList<>(List.of(first));
        ConsumerRecord<byte[], byte[]> record = Records.sent(first, key);
        HomePartitioner.Hop hop = partitioner(first, known.get(first)).next(record, request);
        while (hop != null && way.size() < 10) {
            way.add(hop.partition());
            record = header.open(Records.polled(header.copy(record, hop, false, 2_000), 0));
            hop = partitioner(hop.partition(), known.get(hop.partition())).next(record, request);
        }
        return way;
    }
}
