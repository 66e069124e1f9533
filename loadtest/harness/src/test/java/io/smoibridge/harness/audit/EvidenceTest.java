package io.smoibridge.harness.audit;

import static io.smoibridge.harness.audit.Promise.ALWAYS_AN_ANSWER;
import static io.smoibridge.harness.audit.Promise.BOUNDED;
import static io.smoibridge.harness.audit.Promise.IN_ORDER;
import static io.smoibridge.harness.audit.Promise.NEVER_TWICE;
import static io.smoibridge.harness.audit.Promise.TRUE_ANSWER;
import static io.smoibridge.schemas.DoubtState.APPLIED;
import static io.smoibridge.schemas.DoubtState.NOT_APPLIED;
import static io.smoibridge.schemas.DoubtState.OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class EvidenceTest {
    @ParameterizedTest
    @MethodSource
    void aSoundRunHasNoBreach(Consumer<Story> events) {
        assertThat(judge(events).breaches()).isEmpty();
    }

    static Stream<Arguments> aSoundRunHasNoBreach() {
        return Stream.of(
                sound(
                        "a retry is replayed",
                        s -> s.topUp("a").ran("a", 10).succeeded(10).topUp("a").replayed(10)),
                sound("a retry in another partition is replayed", s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .in(1)
                        .topUp("a")
                        .replayed(10)),
                sound("a retry overtakes the first try", s -> s.topUp("a")
                        .replayed(10)
                        .in(1)
                        .topUp("a")
                        .ran("a", 10)
                        .succeeded(10)),
                sound("a retry has its key in quotes", s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .quoted()
                        .topUp("a")
                        .replayed(10)),
                sound("a reused id overtakes the first try", s -> s.topUp("a", 99)
                        .rejected("ID_REUSED")
                        .in(1)
                        .topUp("a")
                        .ran("a", 10)
                        .succeeded(10)),
                sound("one key's writes in two partitions swap", s -> s.topUp("a")
                        .succeeded(20)
                        .in(1)
                        .topUp("b")
                        .succeeded(10)
                        .ran("b", 10)
                        .ran("a", 20)),
                sound("one id runs once for each of two keys", s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .keyed("other")
                        .topUp("a")
                        .ran("a", 20)
                        .succeeded(20)
                        .topUp("a")
                        .replayed(20)
                        .plain()
                        .topUp("a")
                        .replayed(10)),
                sound("an id is refused under a second key", s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .keyed("other")
                        .topUp("a")
                        .rejected("ID_REUSED")),
                sound("an id is refused under a second key, and runs under it later", s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .keyed("other")
                        .topUp("a")
                        .rejected("ID_REUSED")
                        .topUp("a")
                        .ran("a", 20)
                        .succeeded(20)),
                sound("a retry has quotes around a key that is no MSISDN", s -> s.keyed("other")
                        .topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .keyed("\"other\"")
                        .topUp("a")
                        .replayed(10)),
                sound("one id has a doubt for each of two keys", s -> s.topUp("a")
                        .ran("a", 10)
                        .unknown()
                        .doubt(APPLIED)
                        .keyed("\"other\"")
                        .topUp("a")
                        .unknown()
                        .doubt(NOT_APPLIED)),
                sound("a refused write", s -> s.topUp("a").refused("a", 1001).failed(1001)),
                sound(
                        "a write is sent again after a lost session",
                        s -> s.topUp("a").refused("a", 27).ran("a", 10).succeeded(10)),
                sound("a rejected write is mended", s -> s.topUp("a")
                        .rejected("EXPIRED")
                        .topUp("a")
                        .ran("a", 10)
                        .succeeded(10)),
                sound("an id is reused", s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .topUp("a", 99)
                        .rejected("ID_REUSED")),
                sound(
                        "an UNKNOWN write never ran",
                        s -> s.topUp("a").unknown().doubt(OPEN).doubt(NOT_APPLIED)),
                sound("an UNKNOWN write runs late", s -> s.topUp("a")
                        .unknown()
                        .doubt(OPEN)
                        .topUp("b")
                        .ran("b", 10)
                        .succeeded(10)
                        .ran("a", 20)),
                sound("a late ACK corrects the replay", s -> s.topUp("a")
                        .ran("a", 10)
                        .unknown()
                        .doubt(APPLIED)
                        .topUp("a")
                        .replayed(10)),
                sound(
                        "a late ACK comes before the reply",
                        s -> s.topUp("a").ran("a", 10).doubt(APPLIED).succeeded(10)),
                sound("a read runs again", s -> s.query()
                        .read(0)
                        .read(0)
                        .succeeded(0)
                        .topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .read(10)),
                sound("two writes have no comment", s -> s.plainTopUp("a")
                        .ran(null, 10)
                        .succeeded(10)
                        .plainTopUp("b")
                        .ran(null, 20)
                        .succeeded(20)),
                sound("garbage is rejected", s -> s.garbage().rejected("MALFORMED")),
                sound("memory reaches its limit", s -> s.evidence.memory("heap", 100, 100)));
    }

    @ParameterizedTest
    @MethodSource
    void eachKindOfBreachIsFound(Promise broken, Consumer<Story> events) {
        assertThat(judge(events).breachCounts()).containsOnlyKeys(broken);
    }

    static Stream<Arguments> eachKindOfBreachIsFound() {
        return Stream.of(
                breach(
                        "a write runs twice",
                        NEVER_TWICE,
                        s -> s.topUp("a").ran("a", 10).ran("a", 20).succeeded(20)),
                breach(
                        "its second run is refused",
                        NEVER_TWICE,
                        s -> s.topUp("a").ran("a", 10).succeeded(10).refused("a", 1001)),
                breach(
                        "an UNKNOWN write runs twice",
                        NEVER_TWICE,
                        s -> s.topUp("a").ran("a", 10).ran("a", 20).unknown().doubt(OPEN)),
                breach(
                        "a write without a comment runs twice",
                        NEVER_TWICE,
                        s -> s.plainTopUp("a").ran(null, 10).ran(null, 20).succeeded(20)),
                breach("a retry in another partition runs again", NEVER_TWICE, s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .in(1)
                        .topUp("a")
                        .ran("a", 20)
                        .replayed(10)),
                breach("a retry in another partition is not marked as replayed", TRUE_ANSWER, s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .in(1)
                        .topUp("a")
                        .succeeded(10)),
                breach("a quoted key is taken for a reused id", TRUE_ANSWER, s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .in(1)
                        .quoted()
                        .topUp("a")
                        .rejected("ID_REUSED")),
                breach("a write under another key is replayed", TRUE_ANSWER, s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .keyed("\"other\"")
                        .topUp("a")
                        .replayed(10)),
                breach(
                        "a doubt names the forwarded copy",
                        TRUE_ANSWER,
                        s -> s.topUp("a").unknown().in(1).doubt(OPEN)),
                breach("one id runs three times for two keys", NEVER_TWICE, s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .keyed("other")
                        .topUp("a")
                        .ran("a", 20)
                        .ran("a", 30)
                        .succeeded(30)),
                breach("a repeat gets ID_REUSED for another key's write", TRUE_ANSWER, s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .keyed("other")
                        .topUp("a")
                        .ran("a", 20)
                        .succeeded(20)
                        .in(1)
                        .topUp("a")
                        .rejected("ID_REUSED")),
                breach("quotes around a key that is no MSISDN get ID_REUSED", TRUE_ANSWER, s -> s.keyed("other")
                        .topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .keyed("\"other\"")
                        .topUp("a")
                        .rejected("ID_REUSED")),
                breach("one doubt stands for two keys", TRUE_ANSWER, s -> s.topUp("a")
                        .unknown()
                        .keyed("other")
                        .topUp("a")
                        .unknown()
                        .doubt(OPEN)),
                breach("a write with its key in quotes overtakes", IN_ORDER, s -> s.quoted()
                        .topUp("a")
                        .succeeded(20)
                        .topUp("b")
                        .succeeded(10)
                        .ran("b", 10)
                        .ran("a", 20)),
                breach("two doubts share a record key", TRUE_ANSWER, s -> s.topUp("a")
                        .unknown()
                        .doubt(OPEN, "0/a")
                        .keyed("other")
                        .topUp("a")
                        .unknown()
                        .doubt(OPEN, "0/a")),
                breach("no reply", ALWAYS_AN_ANSWER, s -> s.topUp("a").ran("a", 10)),
                breach(
                        "two replies",
                        ALWAYS_AN_ANSWER,
                        s -> s.topUp("a").ran("a", 10).succeeded(10).succeeded(10)),
                breach("a reply to no request", ALWAYS_AN_ANSWER, s -> s.succeeded(10)),
                breach("a success that never ran", TRUE_ANSWER, s -> s.topUp("a")
                        .succeeded(10)),
                breach("a wrong balance", TRUE_ANSWER, s -> s.topUp("a")
                        .ran("a", 10)
                        .succeeded(11)),
                breach("a wrong amount", TRUE_ANSWER, s -> s.topUp("a", 99)
                        .ran("a", 10)
                        .succeeded(10)),
                breach("a wrong code", TRUE_ANSWER, s -> s.topUp("a")
                        .refused("a", 1001)
                        .failed(1002)),
                breach("a read with a wrong balance", TRUE_ANSWER, s -> s.query()
                        .read(10)
                        .succeeded(11)),
                breach("a failure that was applied", TRUE_ANSWER, s -> s.topUp("a")
                        .ran("a", 10)
                        .failed(1001)),
                breach("a rejected write that ran", TRUE_ANSWER, s -> s.topUp("a")
                        .ran("a", 10)
                        .rejected("EXPIRED")),
                breach("a write that nobody asked for", TRUE_ANSWER, s -> s.ran("a", 10)),
                breach(
                        "a rejected retry",
                        TRUE_ANSWER,
                        s -> s.topUp("a").ran("a", 10).succeeded(10).topUp("a").rejected("EXPIRED")),
                breach("ID_REUSED for a new id", TRUE_ANSWER, s -> s.topUp("a").rejected("ID_REUSED")),
                breach("a replay of nothing", TRUE_ANSWER, s -> s.topUp("a").replayed(10)),
                breach(
                        "a replay with another outcome",
                        TRUE_ANSWER,
                        s -> s.topUp("a").ran("a", 10).succeeded(10).topUp("a").replayed(20)),
                breach(
                        "a replay that guesses",
                        TRUE_ANSWER,
                        s -> s.topUp("a").unknown().doubt(OPEN).topUp("a").replayed(10)),
                breach(
                        "a retry not marked as replayed",
                        TRUE_ANSWER,
                        s -> s.topUp("a").ran("a", 10).succeeded(10).topUp("a").unknown()),
                breach("UNKNOWN without a doubt", TRUE_ANSWER, s -> s.topUp("a")
                        .ran("a", 10)
                        .unknown()),
                breach(
                        "a doubt without UNKNOWN",
                        TRUE_ANSWER,
                        s -> s.topUp("a").ran("a", 10).succeeded(10).doubt(OPEN)),
                breach("a doubt wrongly APPLIED", TRUE_ANSWER, s -> s.topUp("a")
                        .unknown()
                        .doubt(APPLIED)),
                breach(
                        "a doubt wrongly NOT_APPLIED",
                        TRUE_ANSWER,
                        s -> s.topUp("a").ran("a", 10).unknown().doubt(NOT_APPLIED)),
                breach("garbage that succeeded", TRUE_ANSWER, s -> s.garbage().succeeded(10)),
                breach("two writes swap", IN_ORDER, s -> s.topUp("a")
                        .succeeded(20)
                        .topUp("b")
                        .succeeded(10)
                        .ran("b", 10)
                        .ran("a", 20)),
                breach("a read overtakes a write", IN_ORDER, s -> s.read(0)
                        .topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .query()
                        .succeeded(0)),
                breach("a write overtakes a read", IN_ORDER, s -> s.query()
                        .succeeded(10)
                        .topUp("a")
                        .ran("a", 10)
                        .succeeded(10)
                        .read(10)),
                breach("memory passes its limit", BOUNDED, s -> s.evidence.memory("heap", 101, 100)));
    }

    @Test
    void allBreachesAreCountedAndAFewAreShown() {
        Findings findings = judge(s -> IntStream.range(0, 100).forEach(i -> s.topUp("id-" + i)));

        assertThat(findings.count(ALWAYS_AN_ANSWER)).isEqualTo(100);
        assertThat(findings.breaches()).hasSize(Findings.EXAMPLES);
        assertThat(findings.breaches().get(0).detail()).startsWith("id-0 at requests-0@0");
    }

    private static Findings judge(Consumer<Story> events) {
        Story story = new Story();
        events.accept(story);
        return story.judge();
    }

    private static Arguments sound(String name, Consumer<Story> events) {
        return argumentSet(name, events);
    }

    private static Arguments breach(String name, Promise broken, Consumer<Story> events) {
        return argumentSet(name, broken, events);
    }
}
