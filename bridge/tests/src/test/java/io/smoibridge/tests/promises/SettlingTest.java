package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.BOB;
import static io.smoibridge.tests.promises.Steps.assertPromisesHold;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.doubts.DoubtFollower;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Doubts that the SMP's log settles, with the bundled rules. */
class SettlingTest {
    private static final String ZONE = "Asia/Kathmandu";

    @AutoClose
    private final Rig rig = new Rig(SimulatorSettings.builder()
            .logRows(100)
            .clock(Clock.system(ZoneId.of(ZONE)))
            .build());

    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();

    @BeforeEach
    void loadRules() {
        rig.settings()
                .set("catalogue.files", List.of("unconfirmed-log"))
                .set("claim-lease", "1s")
                .set("topics.journal", rig.names().journal())
                .set("settle.time-zone", ZONE)
                .set("settle.first-ask-after", "100ms")
                .set("settle.clock-difference", "0s")
                .set("settle.log-complete-after", "1s")
                .set("settle.max-rate", 100);
    }

    @Test
    void anotherInstanceTellsApartWritesThatDifferOnlyInTheirIds() {
        LocalBridge first = rig.startBridge();
        // The log must show a write of their kind before its silence about one counts.
        Map<String, ?> same = Map.of("MSISDN", ALICE, "INCRMENT", 5, "COMMENT", "gift");
        String pin = Simulator.voucherPin(0);
        rig.ask(Requests.of("witness", Requests.TOP_UP, same));
        doubt(Requests.of("ran", Requests.TOP_UP, same), Fault.garbleAck());
        doubt(Requests.of("lost", Requests.TOP_UP, same), Fault.refuse(27));
        doubt(Requests.topUp("overdrawn", BOB, -1_000_000_000), Fault.garbleAck());
        doubt(
                Requests.of("pin", "CHGTRIG CHRG ACNT", Map.of("MSISDN", BOB, "CHRGTYPE", 3, "CARDPIN", pin)),
                Fault.garbleAck());
        first.close();

        follow(rig.startBridge());

        List<Doubt> records = rig.doubts().await(8);
        assertThat(records.subList(4, 8))
                .allMatch(doubt -> doubt.getResolvedBy().equals("SMP log"))
                .extracting(doubt -> doubt.getRequestId() + " " + doubt.getState())
                .containsExactlyInAnyOrder("ran APPLIED", "lost NOT_APPLIED", "overdrawn NOT_APPLIED", "pin APPLIED");
        assertThat(records.toString()).contains("ERRORTYPE=1003").doesNotContain(pin);
        assertThat(records.get(0).getSent())
                .contains(rig.smp().journal().entries().get(1).comment());
        assertPromisesHold(rig);
        assertThat(rig.journal().all())
                .filteredOn(entry -> "SMP_LOG".equals(entry.getBasis()))
                .extracting(entry -> entry.getRequestId() + " " + entry.getState() + " "
                        + entry.getRequest().get("COMMENT"))
                .containsExactlyInAnyOrder(
                        "ran APPLIED gift",
                        "lost NOT_APPLIED gift",
                        "overdrawn NOT_APPLIED overdrawn",
                        "pin APPLIED null");
    }

    @Test
    void aRetryIsKnownAfterTheTagIsSwitchedOff() {
        Request topUp = Requests.topUp("order", ALICE, 5);
        try (LocalBridge tagging = rig.startBridge()) {
            rig.ask(topUp);
        }
        rig.settings().unset("catalogue.files");
        rig.startBridge();

        Reply retry = rig.ask(topUp);

        assertThat(retry.getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(retry.getReplayed()).isTrue();
    }

    @Test
    void aVerdictInAnOpenTransactionIsAwaitedAndLeftAlone() {
        LocalBridge bridge = rig.startBridge();
        Doubt open = doubt(Requests.topUp("first", ALICE, 5), Fault.garbleAck());
        try (Producer<byte[], byte[]> operator =
                producer(Map.of("transactional.id", rig.names().prefix()))) {
            operator.initTransactions();
            operator.beginTransaction();
            Waits.result("the verdict", operator.send(byHand(open)));
            follow(bridge);
            Waits.until(
                    "the log's answer", () -> meters.counter("smoi.log.queries").count() > 0);
            operator.commitTransaction();
        }

        assertThat(settlersOnceAnotherIsSettled("first")).containsExactly(null, "operator");
    }

    @Test
    void aVerdictThatSlipsInAtTheLastMomentEndsOnTop() {
        LocalBridge bridge = rig.startBridge();
        Doubt open = doubt(Requests.topUp("first", ALICE, 5), Fault.garbleAck());
        BeforeSend.ONCE.set(() -> {
            try (Producer<byte[], byte[]> operator = producer(Map.of())) {
                Waits.result("the verdict", operator.send(byHand(open)));
            }
        });
        rig.settings().set("kafka.interceptor.classes", BeforeSend.class.getName());
        follow(bridge);
        rig.doubts().await(3);

        assertThat(settlersOnceAnotherIsSettled("first")).containsExactly(null, "operator", "SMP log", "operator");
        assertThat(rig.journal().all())
                .filteredOn(entry -> entry.getRequestId().equals("first"))
                .last()
                .extracting(entry -> entry.getBasis())
                .isEqualTo("OPERATOR");
    }

    /** Doubts are settled one at a time, so nothing more is written about the first. */
    private List<String> settlersOnceAnotherIsSettled(String id) {
        doubt(Requests.topUp("another", BOB, 5), Fault.garbleAck());
        rig.doubts().await(doubt -> doubt.getRequestId().equals("another") && doubt.getState() == DoubtState.APPLIED);
        return rig.doubts().all().stream()
                .filter(doubt -> doubt.getRequestId().equals(id))
                .map(Doubt::getResolvedBy)
                .toList();
    }

    private Doubt doubt(Request request, Fault fault) {
        rig.smp().faults().next(1, command -> command.isWrite(), fault);
        assertThat(rig.ask(request).getStatus()).isEqualTo(Status.UNKNOWN);
        return rig.doubts().await(doubt -> doubt.getRequestId().equals(request.getRequestId()));
    }

    /** As the daemon does. */
    private void follow(LocalBridge bridge) {
        Configuration config = Configuration.parse(rig.settings().yaml(), "bridge.yaml", Map.of());
        rig.workspace()
                .start(() -> new DoubtFollower(
                        config.cluster(),
                        config::rules,
                        config::settle,
                        false,
                        new BridgeMetrics(meters, config.rules())))
                .follow(bridge.bridge().logReader(), bridge.bridge().keysInDoubt());
    }

    private ProducerRecord<byte[], byte[]> byHand(Doubt open) {
        Doubt settled = Doubt.newBuilder(open)
                .setState(DoubtState.NOT_APPLIED)
                .setResolvedBy("operator")
                .setResolvedAt(Instant.now())
                .build();
        byte[] key = DoubtKeys.of(open.getSource().getTopic(), open.getSource().getPartition(), open.getRequestId());
        return new ProducerRecord<>(rig.names().doubts(), key, Wire.DOUBT.json(settled));
    }

    private Producer<byte[], byte[]> producer(Map<String, Object> more) {
        Map<String, Object> props = new HashMap<>(more);
        props.put("bootstrap.servers", rig.broker().bootstrapServers());
        return new KafkaProducer<>(props, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Runs between the bridge's last look at the topic and its write. Consumers get the same setting. */
    public static final class BeforeSend
            implements ProducerInterceptor<byte[], byte[]>, ConsumerInterceptor<byte[], byte[]> {
        static final AtomicReference<Runnable> ONCE = new AtomicReference<>(() -> {});

        @Override
        public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
            ONCE.getAndSet(() -> {}).run();
            return record;
        }

        @Override
        public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
            return records;
        }

        @Override
        public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }
}
