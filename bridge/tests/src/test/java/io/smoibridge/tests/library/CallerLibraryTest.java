package io.smoibridge.tests.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.caller.CallerBuilder;
import io.smoibridge.caller.Commands;
import io.smoibridge.caller.ReactiveCaller;
import io.smoibridge.caller.RequestNotSentException;
import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The library against a real broker and bridge. */
class CallerLibraryTest {
    @AutoClose
    private static final Rig rig = new Rig();

    private static SmoiCaller smoi;

    @BeforeAll
    static void start() {
        rig.settings().route("reply-format", "avro").set("smp.ack-timeout", "2s");
        rig.startBridge();
        smoi = builder().connect();
    }

    @AfterAll
    static void close() {
        smoi.close();
    }

    @Test
    void theBridgeAndTheSmpAcceptEveryTypedCommand() {
        String msisdn = Simulator.msisdn(1);
        List<Request> requests = List.of(
                Commands.topUp("typed-1", msisdn, 500),
                Commands.debit("typed-2", msisdn, 200),
                Commands.redeemVoucher("typed-3", msisdn, Simulator.voucherPin(0)),
                Commands.recharge("typed-4", msisdn, 1, 70, "B1", "S1"),
                Commands.extendValidity("typed-5", msisdn, 30),
                Commands.request("typed-service", "CREATE PPS FNSUB", Map.of("MSISDN", msisdn)),
                Commands.setFamilyNumbers("typed-6", msisdn, List.of("0111", "0222")),
                Commands.voucherState(Simulator.voucherSequence(0)),
                Commands.account(msisdn));

        assertThat(requests.stream().map(smoi::send).toList())
                .allSatisfy(reply -> assertThat(reply.join().getStatus())
                        .as("%s", reply.join())
                        .isEqualTo(Status.SUCCEEDED));
        long balance = Simulator.openingBalance(1) + 500 - 200 + Simulator.voucherValue(0) + 70;
        assertThat(smoi.send(Commands.account(msisdn, "BALANCE")).join().getRows())
                .containsExactly(Map.of("BALANCE", String.valueOf(balance)));
    }

    @Test
    void theTraceContextReachesTheBridge() {
        Header trace = new RecordHeader(
                "traceparent", "00-0123456789abcdef0123456789abcdef-0123456789abcdef-01".getBytes(UTF_8));

        Reply reply = smoi.send(Commands.account(Simulator.msisdn(2)), trace).join();

        assertThat(rig.replies()
                        .awaitRecord(seen -> seen.value().equals(reply))
                        .record()
                        .headers())
                .contains(trace);
    }

    @Test
    void aDoubtsVerdictComesWithTheLateAck() {
        Request topUp = Commands.topUp("late", Simulator.msisdn(3), 5);
        topUp.getParams().put("COMMENT", "late");
        rig.smp().faults().holdAcks(command -> "late".equals(command.comment()));
        ReactiveCaller reactive = new ReactiveCaller(smoi);

        assertThat(reactive.send(topUp).block().getStatus()).isEqualTo(Status.UNKNOWN);
        var verdict =
                reactive.verdict(topUp, Waits.PATIENCE).map(Doubt::getState).toFuture();
        rig.smp().faults().releaseAcks();

        assertThat(verdict.join()).isEqualTo(DoubtState.APPLIED);
    }

    @Test
    void aStreamGivesEachPartAndThenTheFinalReply() {
        Request batch = Commands.request(
                "batch", "CREATE PPS MULTISUB", Map.of("MSISDN", new Range("13100000000", "13100000299")));

        assertThat(new ReactiveCaller(smoi).stream(batch).map(Reply::getStatus).toIterable())
                .containsExactly(Status.IN_PROGRESS, Status.IN_PROGRESS, Status.SUCCEEDED);
    }

    @Test
    void notificationsFlowUntilTheCallerIsClosed() {
        SmoiCaller own = builder().connect();
        var shared = new ReactiveCaller(own)
                .notifications()
                .filter(each -> each.getCommand().startsWith("ALARM"))
                .cache();
        var first = shared.next().toFuture();
        Waits.until("a notification", () -> rig.smp().sendNotify("ALARM PPS LOWBAL: LEFT=7") && first.isDone());
        own.close();

        assertThat(shared.blockLast(Waits.PATIENCE).getParams()).containsEntry("LEFT", "7");
    }

    @Test
    void aMissingTopicOrARecordThatKafkaRefusesIsReportedAtOnce() {
        String small = rig.createTopic(rig.names().prefix() + ".small", 1, Map.of("max.message.bytes", "100"));

        assertThatThrownBy(builder().route("smoi.reqests", rig.names().replies())::connect)
                .hasMessageContaining("smoi.reqests does not exist");
        try (SmoiCaller cramped = builder().route(small, rig.names().replies()).connect()) {
            assertThatThrownBy(cramped.send(Commands.topUp("large", Simulator.msisdn(4), 5))::join)
                    .hasCauseInstanceOf(RequestNotSentException.class);
        }
    }

    /** The test plays the bridge and answers only the first try, so no resend can make up for a missed reply. */
    @Test
    void onlyCommittedRepliesCountAndAnAddedPartitionIsReadFromItsBeginning() {
        Names names = new Names(rig.names().prefix() + ".own");
        rig.createTopic(names.requests(), 1, Map.of());
        rig.createTopic(names.replies(), 1, Map.of());
        Map<String, Object> properties = Map.of(
                "bootstrap.servers",
                rig.broker().bootstrapServers(),
                "transactional.id",
                names.prefix(),
                "group.id",
                "billing",
                "isolation.level",
                "read_uncommitted",
                "auto.offset.reset",
                "latest",
                "metadata.max.age.ms",
                200);
        try (SmoiCaller own = builder()
                        .properties(properties)
                        .route(names.requests(), names.replies())
                        .connect();
                var bridge = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
            var reply = own.send(Commands.topUp("own", Simulator.msisdn(5), 5));
            var request = rig.read(names.requests(), bytes -> bytes)
                    .awaitRecord(any -> true)
                    .record();
            bridge.initTransactions();

            bridge.beginTransaction();
            Waits.result("a reply", bridge.send(answer(request, names, 0, Status.FAILED)));
            bridge.abortTransaction();
            Waits.result(
                    "a partition",
                    rig.admin()
                            .createPartitions(Map.of(names.replies(), NewPartitions.increaseTo(2)))
                            .all());
            bridge.beginTransaction();
            Waits.result("a reply", bridge.send(answer(request, names, 1, Status.SUCCEEDED)));
            bridge.commitTransaction();

            assertThat(reply.join().getStatus()).isEqualTo(Status.SUCCEEDED);
        }
    }

    private static ProducerRecord<byte[], byte[]> answer(
            ConsumerRecord<byte[], byte[]> request, Names names, int partition, Status status) {
        Reply reply = Reply.newBuilder()
                .setStatus(status)
                .setSource(new Source(request.topic(), request.partition(), request.offset()))
                .build();
        return new ProducerRecord<>(
                names.replies(), partition, request.key(), Wire.REPLY.json(reply), request.headers());
    }

    private static CallerBuilder builder() {
        return SmoiCaller.builder(rig.broker().bootstrapServers())
                .route(rig.names().requests(), rig.names().replies())
                .doubtsTopic(rig.names().doubts())
                .notificationsTopic(rig.names().notifications());
    }
}
