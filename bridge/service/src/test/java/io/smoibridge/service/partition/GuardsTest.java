package io.smoibridge.service.partition;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.BOB;
import static io.smoibridge.service.CoreRig.query;
import static io.smoibridge.service.CoreRig.topUp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.forwarding.RecordKeys;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Refuse rules, caps and holds, on one of a route's two partitions. */
class GuardsTest {
    private ServedPartition partition;
    private CoreRig rig;
    private SiteShare share;
    private int answered;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {id: "PROMO-*"}                                  | promo-1 promo-2
            {key: ALICE}                                     | promo-1 order look
            {id: [order, look], command: "modi *"}           | order
            {id: "*", since: "1997-05-19T00:00:01Z"}         | ''
            {key: ALICE, until: "1997-05-19T00:00:01Z"}      | promo-1 order look
            """)
    void aRuleRefusesWhatFitsAllItsParts(String rule, String refused) {
        serve("refuse: [" + rule.replace("ALICE", ALICE) + "]");

        run(topUp("promo-1", ALICE), topUp("promo-2", BOB), topUp("order", ALICE), query("look"));

        assertThat(idsWith("REJECTED REFUSED"))
                .containsExactlyInAnyOrder(refused.isEmpty() ? new String[0] : refused.split(" ", -1));
        assertThat(rig.transport.sends).hasSize(4 - idsWith("REJECTED").size());
    }

    @ParameterizedTest
    @ValueSource(strings = {"refuse: [{key: '0139'}]", "caps: [{command: MODI PPS BALANCE, key-writes: 1}]"})
    void noSpellingOfAKeyGetsPastAGuard(String guard) {
        serve(guard);
        List<String> keys = Stream.of(
                        "139", " 139", "139 ", "139\n", "139\r", "+139", "0139", "00139", "+0139", "\"0139\"")
                .filter(key -> RecordKeys.hash(RecordKeys.unquoted(key.getBytes(UTF_8))) % 2 == 0
                        && RecordKeys.hash(key.getBytes(UTF_8)) % 2 == 0)
                .toList();

        for (String key : keys) {
            partition.poll(List.of(
                    rig.record(key, rig.time.millis(), Wire.REQUEST.json(topUp("id" + keys.indexOf(key), ALICE)))));
            answerAll();
        }

        assertThat(rig.replies()).hasSizeGreaterThan(2);
        assertThat(rig.transport.sends).hasSize(guard.startsWith("caps") ? 1 : 0);
    }

    @Test
    void aWriteThatMayHaveRunIsNeverCalledRefused() {
        serve("refuse: [{key: '*'}]");

        partition.poll(List.of(rig.record(ALICE, 0, Wire.REQUEST.json(topUp("old", ALICE)))));

        assertThat(rig.replies()).containsExactly("old REJECTED TOO_OLD");
    }

    @Test
    void aKeyIsStoppedAtItsCapUntilItsPeriodEndsAndARetryStillGetsItsReply() {
        serve("caps: [{command: MODI PPS BALANCE, key-writes: 2, period: 1m}]");

        run(
                topUp("a", ALICE),
                topUp("b", ALICE),
                topUp("c", ALICE),
                topUp("other", BOB),
                query("look"),
                topUp("a", ALICE));
        assertThat(idsWith("CAPPED")).containsExactly("c");
        assertThat(idsWith("replayed")).containsExactly("a");

        rig.time.advance(Duration.ofMinutes(1));
        run(topUp("c", ALICE));
        assertThat(idsWith("SUCCEEDED")).contains("c");
    }

    @Test
    void anAmountCountsByItsSizeAndWhatIsRefusedDoesNotCount() {
        serve("caps: [{command: MODI PPS BALANCE, each: 100, key-sum: 150}]");

        run(
                pay("huge", Long.MAX_VALUE),
                pay("least", Long.MIN_VALUE + 1),
                pay("over", 101),
                pay("debit", -100),
                pay("past", 51),
                pay("fits", "050"),
                pay("full", 1));

        assertThat(idsWith("SUCCEEDED")).containsExactly("debit", "fits");
        assertThat(idsWith("CAPPED")).containsExactly("huge", "least", "over", "past", "full");
        assertThat(rig.context.metrics().rejections()).containsEntry("CAPPED", 5L);
    }

    @Test
    void aRouteThatPassesItsShareOfTheSumIsHeldAndNothingIsRefused() {
        serve("caps: [{command: MODI PPS BALANCE, route-sum: 200, period: 1m}]");

        run(pay("a", 60), pay("b", 60), pay("c", 60));
        assertThat(rig.replies()).containsExactly("a SUCCEEDED", "b SUCCEEDED");
        assertThat(share.capped()).containsExactly("smoi.requests");

        rig.time.advance(Duration.ofSeconds(62));
        rig.run(() -> {
            share.update();
            rig.smp.tick();
        });
        answerAll();
        assertThat(rig.replies()).endsWith("c SUCCEEDED");
        assertThat(share.capped()).isEmpty();
    }

    @Test
    void anInstanceSendsAtItsShareOfTheSitesRate() {
        serve("priority: 0", "smp.site-rate: 20");
        partition.poll(IntStream.range(0, 200).mapToObj(n -> query("look-" + n)).toArray(Request[]::new));

        while (rig.time
                .now()
                .isBefore(Instant.EPOCH.plus(Duration.ofDays(10_000)).plusSeconds(10))) {
            answerAll();
            rig.run(() -> {});
        }

        assertThat(rig.transport.sends).hasSizeBetween(90, 101);
    }

    @Test
    void recordsThatKafkaHasDeletedAreDroppedFromTheBuffer() {
        serve("priority: 0", "paused: true");
        partition.poll(topUp("a", ALICE), topUp("b", BOB));

        rig.run(() -> partition.task().dropBelow(0));
        assertThat(partition.task().buffered()).hasSize(2);
        rig.run(() -> partition.task().dropBelow(2));
        assertThat(partition.task().buffered()).isEmpty();
    }

    private void serve(String route, String... settings) {
        partition = new ServedPartition("routes: [{" + route + "}]", String.join("\n", settings));
        rig = partition.rig;
        share = new SiteShare(
                rig.config::rules, rig.kafka.topics()::latest, partition.manager, rig.smp, rig.caps, rig.keysInDoubt);
        partition.assign();
    }

    private void run(Request... requests) {
        partition.poll(requests);
        answerAll();
    }

    private void answerAll() {
        while (answered < rig.transport.sends.size()) {
            rig.run(() -> rig.transport.sends.get(answered++).answer("RETN=0"));
        }
    }

    private List<String> idsWith(String outcome) {
        return rig.replies().stream()
                .filter(reply -> reply.contains(outcome))
                .map(reply -> reply.split(" ", -1)[0])
                .toList();
    }

    private static Request pay(String id, Object amount) {
        return new Request(
                id,
                CoreRig.TOP_UP,
                Map.of(
                        "MSISDN",
                        ALICE,
                        "INCRMENT",
                        amount instanceof Integer small ? (Object) small.longValue() : amount),
                null,
                false);
    }
}
