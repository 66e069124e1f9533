package io.smoibridge.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class UpdateTest {
    private static final String NEW_PASSWORD = "n3wpassw0rd";

    @RegisterExtension
    final Rig rig = new Rig();

    private final ScriptedSmp smp = rig.smp();

    @Test
    void aNewPasswordLeavesCommandsInFlightAloneAndServesLaterLoginsUnlogged() throws Exception {
        smp.onLogin = login -> login.ack("ACK:LOGIN: RETN=0, DESC=\"" + Rig.PASSWORD + " is right\"");
        SmoiClient client = rig.ready(Rig.settings(smp.endpoint()).wireTrace(true));
        Outcome inFlight = Outcome.ofTopUp(client);
        ScriptedSmp.Request request = smp.next();
        smp.onLogin = login -> login.ack("ACK:LOGIN: RETN=0, DESC=\"" + NEW_PASSWORD + ", not " + Rig.PASSWORD + "\"");

        client.update(NEW_PASSWORD, Catalogue.confirmed());
        request.ack(ScriptedSmp.OK);

        assertThat(inFlight.only().retn()).isZero();
        assertThat(smp.logins).hasSize(1);
        Outcome.ofTopUp(client);
        smp.next().ack("ACK:RETN=27");
        Rig.until(() -> smp.logins.size() == 2 && client.capacity() > 0);
        assertThat(smp.logins.get(1).text()).contains("PSWD=" + NEW_PASSWORD);
        assertThat(rig.log()).noneMatch(line -> line.contains(NEW_PASSWORD));
    }

    @Test
    void aNewPasswordIsTriedAtOnceAfterARefusal() {
        Simulator simulator = rig.simulator(SimulatorSettings.builder());
        simulator.setPassword("teller", NEW_PASSWORD);
        SmoiClient client = rig.start(Rig.settings(simulator).loginRetry(Duration.ofHours(1)));
        assertThat(Rig.problemOf(client)).contains("refused the login");

        client.update(NEW_PASSWORD, Catalogue.confirmed());

        Rig.until(() -> client.capacity() > 0);
        assertThat(simulator.stats().refusedLogins()).isOne();
    }
}
