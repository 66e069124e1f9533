package io.smoibridge.tests.billing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.smoibridge.harness.audit.Books;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.JournalEntry;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.WriteState;
import io.smoibridge.schemas.serde.JournalEntryDeserializer;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.operator.Tools;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalTest {
    private static final String ALICE = Simulator.msisdn(1);

    @AutoClose
    private final Rig rig = new Rig();

    private final Tools tools = Tools.of(rig);

    @BeforeEach
    void turnOn() {
        rig.settings().set("topics.journal", rig.names().journal());
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "avro"})
    void aWriteHasOneEntryHoweverOftenItIsAskedForAndNothingElseHasAny(String format) {
        rig.settings().set("events-format", format);
        rig.startBridge();
        Reply paid = rig.ask(Requests.topUp("order", ALICE, 500));
        rig.ask(Requests.topUp("order", ALICE, 500));
        rig.ask(Requests.topUp("order", ALICE, 600));
        rig.ask(Requests.query("look", ALICE));
        rig.ask(Requests.topUp("overdrawn", ALICE, -1_000_000_000));

        try (JournalEntryDeserializer deserializer = new JournalEntryDeserializer()) {
            List<JournalEntry> entries = rig.read(rig.names().journal(), bytes -> deserializer.deserialize("", bytes))
                    .await(2);

            assertThat(entries)
                    .extracting(
                            JournalEntry::getRequestId,
                            JournalEntry::getState,
                            JournalEntry::getBasis,
                            JournalEntry::getRetn)
                    .containsExactlyInAnyOrder(
                            tuple("order", WriteState.APPLIED, "ACK", 0),
                            tuple("overdrawn", WriteState.NOT_APPLIED, "ACK", 1003));
            assertThat(entries)
                    .filteredOn(entry -> entry.getSource().equals(paid.getSource()))
                    .singleElement()
                    .satisfies(entry -> {
                        assertThat(entry.getRequest())
                                .isEqualTo(Map.of("MSISDN", ALICE, "INCRMENT", "500", "COMMENT", "order"));
                        assertThat(entry.getParams()).isEqualTo(paid.getParams());
                    });
        }
    }

    @Test
    void aVouchersLateAckBringsItsValueAndNeverItsPin() {
        rig.settings().set("smp.ack-timeout", "1s");
        rig.startBridge();
        String pin = Simulator.voucherPin(0);
        rig.smp().faults().next(1, command -> command.isWrite(), Fault.lateAck(Duration.ofSeconds(2)));

        rig.ask(Requests.of("card", "CHGTRIG CHRG ACNT", Map.of("MSISDN", ALICE, "CHRGTYPE", 3, "CARDPIN", pin)));

        List<JournalEntry> entries = rig.journal().await(2);
        assertThat(entries)
                .extracting(JournalEntry::getState, JournalEntry::getBasis)
                .containsExactly(tuple(WriteState.UNKNOWN, null), tuple(WriteState.APPLIED, "LATE_ACK"));
        assertThat(entries.get(1).getRevision()).isGreaterThan(entries.get(0).getRevision());
        assertThat(entries.get(1).getRows().get(0)).containsKey("FACEVALUE");
        assertThat(entries.toString()).doesNotContain(pin);
        assertThat(rig.journal().records())
                .extracting(seen -> new String(seen.record().key(), UTF_8))
                .hasSize(2)
                .containsOnly(new String(rig.journal().records().get(0).record().key(), UTF_8));
    }

    @Test
    void anOperatorsVerdictIsInTheJournalAndInTheExport() throws IOException {
        rig.startBridge();
        rig.ask(Requests.topUp("=1+1", ALICE, 500));
        rig.ask(Requests.topUp("overdrawn", ALICE, -1_000_000_000));
        rig.smp().faults().next(1, Fault.closeLink());
        rig.ask(Requests.topUp("unsure", ALICE, 70));
        assertThat(tools.run("export", "--since", "1h").expect(0).out())
                .containsPattern("MODI PPS BALANCE +UNKNOWN +1 +70");

        tools.run("doubts", "resolve", "unsure", "applied").expect(0);

        Books books = new Books();
        rig.journal().records().forEach(seen -> books.read(seen.record()));
        assertThat(books.size()).isEqualTo(3);
        assertThat(books.differencesFrom(rig.smp().journal())).isEmpty();
        Tools.Outcome csv = tools.run("export", "--since", "1h", "--csv", "--zone", "Asia/Kathmandu")
                .expect(0);
        assertThat(csv.out().lines().skip(1))
                .satisfiesExactly(
                        line -> assertThat(line).contains("+05:45,'=1+1,", ",500,APPLIED,ACK,"),
                        line -> assertThat(line).contains(",-1000000000,NOT_APPLIED,ACK,"),
                        line -> assertThat(line).contains(",70,APPLIED,OPERATOR,"));
        assertThat(csv.err()).containsPattern("MODI PPS BALANCE +APPLIED +2 +570");
    }

    @Test
    void anExportSaysWhenItsPeriodIsNoLongerWhole() throws IOException {
        rig.settings().set("topics.partitions", 1);
        rig.createTopic(rig.names().requests(), 1, Map.of());
        try (LocalBridge bridge = rig.startBridge()) {
            rig.ask(Requests.topUp("order", ALICE, 500));
        }
        Waits.result(
                "the loss",
                rig.admin()
                        .deleteRecords(
                                Map.of(new TopicPartition(rig.names().ledger(), 0), RecordsToDelete.beforeOffset(-1)))
                        .all());

        assertThat(tools.run("export", "--since", "1h", "--json").expect(9).err())
                .contains("not whole");
    }
}
