package io.smoibridge.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.mml.Message;
import io.smoibridge.simulator.prepaid.AccountState;
import io.smoibridge.simulator.prepaid.Retn;
import io.smoibridge.simulator.prepaid.Services;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccountRulesTest {
    private static final String FIRST = Simulator.msisdn(1);
    private static final String SECOND = Simulator.msisdn(2);

    @AutoClose
    private final Simulator smp = Simulator.start(
            SimulatorSettings.builder().subscribers(10).notifyOnRecharge(false).build());

    @AutoClose
    private Line line;

    @BeforeEach
    void logIn() throws IOException {
        line = new Line(smp);
        line.logIn(Line.SESSION, "demo", "demo");
    }

    @ParameterizedTest
    @ValueSource(strings = {"CHRGTYPE=3,CARDPIN=%s", "CHRGTYPE=1,VALUE=1000,BATCHNO=1,SERIALNO=%s"})
    void aVoucherPaysOnceWhoeverTriesIt(String form) throws IOException {
        String voucher = form.formatted(Simulator.voucherPin(0));

        assertThat(recharge(FIRST, voucher)).isZero();
        assertThat(recharge(FIRST, voucher)).isEqualTo(Retn.VOUCHER_USED.code());
        assertThat(recharge(SECOND, voucher)).isEqualTo(Retn.VOUCHER_USED.code());

        assertThat(smp.subscriber(FIRST).orElseThrow().balance()).isEqualTo(Simulator.openingBalance(1) + 1000);
        assertThat(smp.subscriber(SECOND).orElseThrow().balance()).isEqualTo(Simulator.openingBalance(2));
    }

    @Test
    void aRechargeOfTypeFiveMayRepeatItsNumbersAndAnswersWithABareResult() throws IOException {
        String voucher = "CHRGTYPE=5,VALUE=10,BATCHNO=1,SERIALNO=1";
        assertThat(recharge(FIRST, voucher)).isZero();

        line.send("CHGTRIG CHRG ACNT:MSISDN=" + FIRST + "," + voucher);

        assertThat(line.readFrame().payload())
                .asString(UTF_8)
                .contains("RESULT=10|30|" + (Simulator.openingBalance(1) + 20) + "|");
    }

    @Test
    void wrongPinsBlacklistTheSubscriberAndARefusalSpendsNoVoucher() throws IOException {
        String voucher = "CHRGTYPE=3,CARDPIN=" + Simulator.voucherPin(0);
        for (int i = 0; i < Services.BAD_PINS_TO_BLACKLIST; i++) {
            assertThat(recharge(FIRST, "CHRGTYPE=3,CARDPIN=1")).isEqualTo(Retn.NO_VOUCHER.code());
        }

        assertThat(recharge(FIRST, voucher)).isEqualTo(Retn.BLACKLISTED.code());
        line.ask("RELEASE PPS BLACKLST:MSISDN=" + FIRST);
        assertThat(recharge(FIRST, voucher)).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "POOL, BALANCE, WRONG_STATE",
        "POOL, TRIGBAL, WRONG_STATE",
        "IDLE, TRIGBAL, WRONG_STATE",
        "IDLE, VALIDITY, WRONG_STATE",
        "IDLE, BALANCE, SUCCESS",
        "SUSPENDED, BALANCE, SUCCESS"
    })
    void theStateDecidesWhatMayChangeAndABalanceChangeLeavesItAlone(AccountState state, String object, Retn retn)
            throws IOException {
        smp.setUp(FIRST, state, 0);

        Message ack = line.ask("MODI PPS " + object + ":MSISDN=" + FIRST + ",INCRMENT=5");

        assertThat(ack.retn()).isEqualTo(retn.code());
        assertThat(smp.subscriber(FIRST).orElseThrow().state()).isEqualTo(state);
    }

    private int recharge(String msisdn, String voucher) throws IOException {
        return line.ask("CHGTRIG CHRG ACNT:MSISDN=" + msisdn + "," + voucher).retn();
    }
}
