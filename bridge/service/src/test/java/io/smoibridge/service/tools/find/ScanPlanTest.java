package io.smoibridge.service.tools.find;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Source;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.scan.Stretch;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

class ScanPlanTest {
    private static final String KEY = "13900000001";
    private static final Instant SINCE = Instant.ofEpochMilli(5_000);
    private static final Route ROUTE = Samples.CONFIG.cluster().routes().get(0);

    @Test
    void aKeyIsReadAtTheHomesOfItsTwoSpellingsAndElsewhereOnlyWhereRequestsWait() {
        List<Stretch> plan = plan(KEY, log(new Homes(60, List.of(40, 60), 4_000)));

        assertThat(readWhole(plan)).isEqualTo(homes(60));
        assertThat(plan).hasSize(60).extracting(Stretch::from).containsOnly(100L, 990L);
    }

    @Test
    void aTopicThatGrewInTheTimeIsAlsoReadAtTheOldHomes() {
        assertThat(readWhole(plan(KEY, log(new Homes(60, List.of(40, 60), 6_000)))))
                .isEqualTo(homes(40, 60));
    }

    @Test
    void allIsReadForAnIdAndWhereNothingIsForwarded() {
        assertThat(readWhole(plan(null, log(new Homes(60, List.of(60), 0))))).hasSize(60);
        assertThat(readWhole(plan(KEY, log(null)))).hasSize(60);
    }

    @Test
    void nearbyPlacesShareAFetchAndThoseThatKafkaLacksGetNone() {
        TopicPartition id = new TopicPartition("r", 0);
        RequestLog log = new RequestLog(
                ROUTE,
                List.of(new RequestLog.Partition(id, 10, 0, 90_000, 90_000, null, InstanceState.CALM)),
                Uuid.ZERO_UUID);
        List<Source> places = Stream.of(5L, 70L, 20L, 50_000L, 200_000L)
                .map(at -> new Source("r", 0, at))
                .toList();

        assertThat(ScanPlan.around(places, log))
                .filteredOn(stretch -> stretch.length() > 0)
                .containsExactly(new Stretch(id, 20, 71), new Stretch(id, 50_000, 50_001));
    }

    private static RequestLog log(Homes homes) {
        CommitMetadata commit = new CommitMetadata("ledger", 1, 0, homes, 0, 0);
        return new RequestLog(
                ROUTE,
                IntStream.range(0, 60)
                        .mapToObj(n -> new RequestLog.Partition(
                                new TopicPartition("r", n), 0, 990, 1_000, 1_000, commit, InstanceState.CALM))
                        .toList(),
                Uuid.ZERO_UUID);
    }

    private static List<Stretch> plan(String key, RequestLog log) {
        return ScanPlan.forQuery(
                new Query(key == null ? "order-1" : null, key, SINCE, Instant.MAX, List.of(ROUTE), false),
                log,
                log.partitions().stream()
                        .map(each -> each.readable().notBelow(100))
                        .toList());
    }

    private static Set<Integer> readWhole(List<Stretch> plan) {
        return plan.stream()
                .filter(stretch -> stretch.from() == 100)
                .map(stretch -> stretch.partition().partition())
                .collect(Collectors.toSet());
    }

    private static Set<Integer> homes(int... counts) {
        return Stream.of(KEY, '"' + KEY + '"')
                .flatMap(key -> IntStream.of(counts).mapToObj(count -> RecordKeys.hash(key.getBytes(UTF_8)) % count))
                .collect(Collectors.toSet());
    }
}
