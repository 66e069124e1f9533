package io.smoibridge.service.tools.find;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Part;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MaskingTest {
    private static final String PIN = "987654321012";

    @ParameterizedTest
    @ValueSource(strings = {"CARDPIN", "CARD_PIN", "PSWD"})
    void aSecretIsHiddenEvenIfMisspeltOrQuotedByTheSmp(String name) {
        Request request = new Request("a", "CHGTRIG CHRG ACNT", Map.of("MSISDN", "139", name, PIN), null, false);
        Masking masking = new Masking(Samples.CONFIG.rules(), request);

        assertThat(masking.request().getParams()).isEqualTo(Map.of("MSISDN", "139", name, "***"));
        assertThat(masking.reply(Samples.reply("a", 0)
                                .setDesc("Card " + PIN + " is used")
                                .build())
                        .getDesc())
                .isEqualTo("Card *** is used");
    }

    @Test
    void aPinThatTheCallerRepeatedIsHiddenInTheDoubt() {
        Request request = new Request("a", "CHGTRIG CHRG ACNT", Map.of("CARDPIN", PIN), null, false);
        Doubt doubt = Doubt.newBuilder()
                .setRequestId("a")
                .setKey("139")
                .setCommand(request.getCommand())
                .setSent("CHGTRIG CHRG ACNT:CARDPIN=***,COMMENT=\"card " + PIN + '"')
                .setSentAt(Instant.EPOCH)
                .setCause("TIMEOUT")
                .setState(DoubtState.OPEN)
                .setSource(new Source("r", 0, 0L))
                .build();

        assertThat(new Masking(Samples.CONFIG.rules(), request).doubt(doubt).getSent())
                .endsWith("card ***\"");
    }

    @Test
    void everyPartOfAReplyIsMaskedThoughItsRequestIsGone() {
        Reply reply = Samples.reply("a", 0)
                .setDesc("CARDPIN=" + PIN)
                .setRaw("ACK: CARDPIN=" + PIN)
                .setParams(Map.of("CARDPIN", PIN, "ATTR", "SERIAL&CARDPIN", "RESULT", "7|" + PIN))
                .setRows(List.of(Map.of("CardPin", PIN, "BALANCE", "4711")))
                .setEarlierParts(List.of(new Part(0, "CARDPIN=" + PIN, Map.of("CARDPIN", PIN))))
                .setError(new ReplyError("BAD_ACK", "CARDPIN=" + PIN))
                .build();

        assertThat(new Masking(Samples.CONFIG.rules(), null).reply(reply).toString())
                .contains("4711")
                .doesNotContain(PIN);
    }
}
