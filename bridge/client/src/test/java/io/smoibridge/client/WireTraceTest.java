package io.smoibridge.client;

import static io.smoibridge.client.Rig.LONG;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WireTraceTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void theTraceShowsBothDirectionsOnSingleLinesWithoutSecrets() {
        ScriptedSmp smp = rig.smp();
        smp.onLogin = login -> login.ack("ACK:LOGIN: RETN=0, DESC=\"" + Rig.PASSWORD + " is right\"");
        smp.onCommand = request -> request.ack("ACK:CHGTRIG CHRG ACNT: RETN=0, DESC=\"a\nb\", CARDPIN=" + Rig.PIN);
        SmoiClient client = rig.ready(Rig.settings(smp.endpoint()).wireTrace(true));

        client.execute("CHGTRIG CHRG ACNT", Map.of("MSISDN", "139", "CHRGTYPE", 3, "CARDPIN", Rig.PIN))
                .block(LONG);

        assertThat(rig.log())
                .anyMatch(line -> line.contains(" > ") && line.contains("LOGIN:USER=teller,PSWD=***"))
                .anyMatch(line -> line.contains(" > ") && line.contains("CARDPIN=***"))
                .anyMatch(line -> line.contains(" < ") && line.contains("DESC=\"a?b\", CARDPIN=***"))
                .noneMatch(line -> line.contains(Rig.PIN) || line.contains(Rig.PASSWORD));
    }
}
