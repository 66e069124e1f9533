package io.smoibridge.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ProbeTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final ScriptedSmp smp = rig.smp();

    static List<String> summary(List<SmoiProbe.Result> results) {
        return results.stream()
                .map(result -> result.step() + (result.passed() ? " passed" : " failed"))
                .toList();
    }

    @Test
    void aHealthySmpPassesEachStepAndGetsNoCommand() {
        assertThat(summary(probe(smp.endpoint()))).containsExactly("TCP passed", "LOGIN passed", "LOGOUT passed");
        assertThat(smp.commands).isEmpty();
        Rig.until(() -> smp.peers.get(0).closed);
    }

    @Test
    void aClosedPortFailsAtTcp() throws Exception {
        assertThat(summary(probe(rig.deadEndpoint()))).containsExactly("TCP failed");
    }

    @Test
    void aWrongPasswordIsTriedOnce() {
        smp.onLogin = login -> login.refuse(3);

        List<SmoiProbe.Result> results = probe(smp.endpoint());

        assertThat(summary(results)).containsExactly("TCP passed", "LOGIN failed");
        assertThat(results.get(1).detail()).contains("RETN 3", "not today");
        assertThat(results.get(1).mend()).contains("password");
        assertThat(smp.logins).hasSize(1);
    }

    @Test
    void anotherProtocolIsToldFromARefusal() {
        smp.onLogin = login -> login.peer().write("HTTP/1.1 400 Bad Request\r\n\r\n");

        assertThat(probe(smp.endpoint()).get(1).detail()).contains("does not speak SMOI");
    }

    @Test
    void anSmpThatAssignsSessionIdsLeadsToThatSetting() {
        smp.onLogin = login -> login.peer()
                .write(ScriptedSmp.frame("00000007", "DLGCON", login.transaction(), "TXEND", "ACK:LOGIN:RETN=0"));
        smp.onLogout = logout -> logout.ack("ACK:LOGOUT:RETN=6");

        assertThat(probe(smp.endpoint()).get(2).mend()).contains("server-assigns-session-id");
    }

    private static List<SmoiProbe.Result> probe(String endpoint) {
        return SmoiProbe.run(Rig.settings(endpoint).build(), Endpoint.parse(endpoint));
    }
}
