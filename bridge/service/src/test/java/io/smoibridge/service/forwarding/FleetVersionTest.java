package io.smoibridge.service.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.ledger.InMemoryLedger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FleetVersionTest {

    private final ScriptedGroup group = new ScriptedGroup();

    @Test
    void format2IsReadOnceEveryMemberSaysSo() {
        assertThat(readsFormat2()).isFalse();
        assertThat(readsFormat2("a.k.f2", "b")).isFalse();
        assertThat(readsFormat2("a.k.f2", "b.f2")).isTrue();
    }

    @Test
    void anOlderMemberThatHasLeftIsGivenTimeToComeBack() {
        readsFormat2("a.k.f2", "b");

        group.time.advance(Duration.ofSeconds(5));
        assertThat(readsFormat2("a.k.f2")).isFalse();
        group.time.advance(Duration.ofMinutes(5));
        assertThat(readsFormat2("a.k.f2")).isTrue();
    }

    @Test
    void anInstanceThatHoldsFormat1HoldsTheGroupToIt() {
        assertThat(readsFormat2(memberWith(""))).isTrue();
        assertThat(readsFormat2(memberWith("ledger.hold-format-1: true"))).isFalse();
    }

    private static String memberWith(String setting) {
        return FleetVersion.memberName(
                "a",
                Configuration.parse(InMemoryLedger.SETTINGS + setting, "test", Map.of())
                        .ledger());
    }

    private boolean readsFormat2(String... members) {
        group.members = List.of(members);
        return group.fleet.readsFormat2().block();
    }
}
