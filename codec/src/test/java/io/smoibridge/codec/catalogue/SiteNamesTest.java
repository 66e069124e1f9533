package io.smoibridge.codec.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteNamesTest {
    private static final Map<String, Value> VOUCHER =
            Map.of("MSISDN", Value.text("139"), "CHRGTYPE", Value.text("3"), "CARDPIN", Value.text("4242"));

    @Test
    void aCommandIsCheckedUnderTheCallersNamesAndSentUnderTheSites() {
        Catalogue site =
                with("commands: {CHGTRIG CHRG ACNT: {sent-as: {name: recharge pps, params: {cardpin: code}}}}");

        Command sent = site.asSent(site.find("CHGTRIG CHRG ACNT").bind(VOUCHER));

        assertThat(site.secrets().describe(sent)).isEqualTo("RECHARGE PPS:MSISDN=\"139\",CHRGTYPE=3,CODE=***");
        assertThat(site.find("RECHARGE PPS")).isNull();
    }

    @Test
    void theLoginHasItsOwnServiceAndNamesAndItsPasswordStaysSecret() {
        Catalogue site = with("login: {service: PPC, params: {USER: NAME, PSWD: PWD}}")
                .with("later", "retn: [{code: 7, text: x}]");
        Command login = site.asSent(new Command("LOGIN", Map.of("PSWD", Value.text("s3cr3t"))));

        assertThat(site.loginService()).isEqualTo("PPC");
        assertThat(site.secrets().describe(login)).isEqualTo("LOGIN:PWD=***");
        assertThat(site.asSent(new Command("LOGOUT", Map.of("USER", Value.text("a"))))
                        .params())
                .containsOnlyKeys("NAME");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        commands: {DISP PPS ACNTINFO: {sent-as: {name: MODI PPS BALANCE}}}  | only one of them is read-only
        commands: {DISP PPS ACNTINFO: {sent-as: {name: LOGOUT}}}            | manages its own sessions
        commands: {MODI PPS BALANCE: {sent-as: {params: {INCRMNT: A}}}}     | did you mean INCRMENT?
        commands: {MODI PPS BALANCE: {sent-as: {params: {COMMENT: MSISDN}}}}| two parameters
        commands: {MODI PPS BALANCE: {sent-as: {params: {COMMENT: "A=1"}}}} | not a parameter name
        commands: {MODI PPS BALANC: {sent-as: {name: A}}}                   | did you mean MODI PPS BALANCE?
        login: {params: {PASSWORD: PWD}}                                    | unknown parameter
        """)
    void aMistakeIsNamed(String yaml, String message) {
        assertThatThrownBy(() -> with(yaml))
                .isInstanceOf(CatalogueException.class)
                .hasMessageContainingAll("line 1", message);
    }

    private static Catalogue with(String yaml) {
        return Catalogue.confirmed().with("site.yaml", yaml);
    }
}
