package io.smoibridge.client;

import static io.smoibridge.client.Rig.LONG;
import static io.smoibridge.client.Rig.until;
import static io.smoibridge.client.UnansweredException.Reason.LINK_LOST;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.simulator.Dialect;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.JournalEntry;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.simulator.prepaid.AccountState;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;

/** The client against each kind of server that the simulator imitates, with the wire trace on. */
@ParameterizedClass
@EnumSource(Dialect.class)
class DialectTest {
    private static final String MSISDN = Simulator.msisdn(1);
    private static final long OPENING = Simulator.openingBalance(1);

    @RegisterExtension
    final Rig rig = new Rig();

    private final Dialect dialect;
    private final Simulator smp;
    private SmoiClient client;

    DialectTest(Dialect dialect) {
        this.dialect = dialect;
        smp = rig.simulator(
                SimulatorSettings.builder().dialect(dialect).subscribers(200).batchSize(2));
    }

    @BeforeEach
    void logIn() {
        client = rig.ready(Rig.settings(smp)
                .version(dialect.version())
                .language("Chinese")
                .charset(dialect.charset())
                .serverAssignsSessionId(dialect.assignsSessionIds())
                .catalogue(Catalogue.confirmed().with("unconfirmed"))
                .sessionsPerConnection(2)
                .wireTrace(true));
    }

    @AfterEach
    void theSmpSawNoBreachOfTheProtocol() {
        assertThat(smp.stats().lastViolation()).isNull();
    }

    @Test
    void aTopUpIsAppliedAndItsTextSurvivesBothWays() {
        // In GBK, the second byte of the third character is a backslash.
        String comment = "充值\u4e57, \"gift\"";

        Message ack = last("MODI PPS BALANCE", Map.of("MSISDN", MSISDN, "INCRMENT", 500, "COMMENT", comment));

        assertThat(ack.params()).containsEntry("LASTBALANCE", String.valueOf(OPENING + 500));
        assertThat(ack.desc())
                .isEqualTo(
                        switch (dialect) {
                            case HUAWEI_100 -> "Operation succeeded.";
                            case HUAWEI_101_GBK -> "操作成功";
                            case ZTE -> "success";
                        });
        assertThat(smp.journal()).extracting(JournalEntry::comment).containsExactly(comment);

        client.close();
        assertThat(smp.stats().logouts()).isEqualTo(2);
    }

    @Test
    void aRechargeNotifiesAndItsPinStaysOutOfTheLog() {
        Outcome notified = new Outcome(client.notifications().take(1));
        Map<String, ?> recharge = Map.of("MSISDN", MSISDN, "CHRGTYPE", 3, "CARDPIN", Simulator.voucherPin(0));

        assertThat(last("CHGTRIG CHRG ACNT", recharge).rows().get(0)).containsEntry("FACEVALUE", "1000");
        assertThat(last("CHGTRIG CHRG ACNT", recharge).retn()).isEqualTo(1026);

        assertThat(notified.only().params()).containsEntry("MSISDN", MSISDN);
        assertThat(rig.log())
                .anyMatch(line -> line.contains("CARDPIN=***"))
                .noneMatch(line -> line.contains(Simulator.voucherPin(0)));
    }

    @Test
    void aTableComesRowByRowOverSeveralParts() {
        List<String> overdue = IntStream.range(0, 5).mapToObj(Simulator::msisdn).toList();
        overdue.forEach(msisdn -> smp.setUp(msisdn, AccountState.POOL, 0));

        List<Message> parts = client.execute("LIST PPS OVERDUE", Map.of()).block(LONG);

        assertThat(parts).hasSize(3).allMatch(Message::understood);
        assertThat(parts.stream().flatMap(part -> part.rows().stream()).map(row -> row.get("MSISDN")))
                .isEqualTo(overdue);
    }

    @Test
    void acksThatOvertakeEachOtherOrComeTwiceReachTheirOwnCalls() {
        smp.setLatency(Duration.ZERO, Duration.ofMillis(10));
        smp.faults().withProbability(0.3, Fault.doubleAck());

        List<Long> balances = Flux.range(0, 200)
                .flatMapSequential(i -> client.execute("DISP PPS ACNTINFO", Map.of("MSISDN", Simulator.msisdn(i))))
                .map(parts -> Long.valueOf(parts.get(0).rows().get(0).get("BALANCE")))
                .collectList()
                .block(LONG);

        assertThat(balances)
                .isEqualTo(IntStream.range(0, 200)
                        .mapToObj(Simulator::openingBalance)
                        .toList());
    }

    @Test
    void aTopUpThatTheSmpAppliesAndThenHangsUpOnIsPaidOnce() {
        smp.faults().next(1, Fault.closeLink());

        new Outcome(client.execute("MODI PPS BALANCE", Map.of("MSISDN", MSISDN, "INCRMENT", 5))
                        .flatMapIterable(parts -> parts))
                .unanswered(LINK_LOST);

        assertThat(balance()).isEqualTo(OPENING + 5);
        assertThat(smp.journal().changes()).isOne();
    }

    @Test
    void sessionsThatTheSmpForgetsAreReplacedAndNoWriteIsResent() {
        smp.faults().loseSessions();

        assertThat(Outcome.ofTopUp(client).only().retn()).isEqualTo(dialect == Dialect.ZTE ? 6 : 27);
        until(() -> last("DISP PPS ACNTINFO", Map.of("MSISDN", MSISDN)).retn() == 0
                && smp.stats().sessions() == 2);

        assertThat(smp.journal().changes()).isZero();
        assertThat(smp.stats().connectionsAccepted()).isOne();
    }

    @Test
    void sessionsThatTheSmpEndsAreReplacedBeforeAnyCommandNeedsThem() {
        smp.faults().endSessions();

        until(() -> smp.stats().logins() == 4);

        assertThat(balance()).isEqualTo(OPENING);
        assertThat(smp.stats().refused()).isZero();
    }

    private long balance() {
        return Long.parseLong(last("DISP PPS ACNTINFO", Map.of("MSISDN", MSISDN))
                .rows()
                .get(0)
                .get("BALANCE"));
    }

    private Message last(String command, Map<String, ?> params) {
        List<Message> parts = client.execute(command, params).block(LONG);
        return parts.get(parts.size() - 1);
    }
}
