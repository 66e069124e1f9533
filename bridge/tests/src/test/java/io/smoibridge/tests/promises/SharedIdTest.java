package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.assertPromisesHold;
import static io.smoibridge.tests.promises.Steps.awaitHeldAcks;
import static io.smoibridge.tests.promises.Steps.keyAtHome;
import static io.smoibridge.tests.promises.Steps.record;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.doubts.DoubtFollower;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import io.smoibridge.tests.operator.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * One id for several subscribers, whose records are all put in one partition and run at different homes. The write that
 * is at home there comes last, since that partition refuses the id once its own ledger has it.
 */
class SharedIdTest {
    private static final String ID = "order";
    private static final String AT_HOME = keyAtHome(0, Rig.PARTITIONS);
    private static final String FORWARDED = keyAtHome(1, Rig.PARTITIONS);
    private static final String ALSO_FORWARDED = keyAtHome(2, Rig.PARTITIONS);

    @AutoClose
    private final Rig rig = new Rig(
            SimulatorSettings.builder().logRows(100).clock(Clock.systemUTC()).build());

    private final Tools tools = Tools.of(rig);

    @Test
    void eachDoubtIsListedFoundAndSettledOnItsOwn() throws IOException {
        LocalBridge bridge = rig.startBridge();
        Source lost = doubt(FORWARDED, Fault.refuse(27));
        Source ran = doubt(ALSO_FORWARDED, Fault.garbleAck());
        Source home = doubt(AT_HOME, Fault.garbleAck());
        rig.doubts().await(3);
        String partition = rig.names().requests() + "/0";

        assertThat(rig.doubts().records())
                .extracting(Seen::key)
                .containsExactlyInAnyOrder(partition + "/" + ID, place(lost) + "/" + ID, place(ran) + "/" + ID);
        DoubtFollower follower = follow(bridge);
        Waits.until("three open doubts", () -> follower.count() == 3);
        assertThat(tools.run("doubts", "resolve", ID, "applied", "--source", partition)
                        .expect(1)
                        .err())
                .contains("TOPIC/N@OFFSET", place(home), place(lost), place(ran));

        tools.run("doubts", "resolve", ID, "not-applied", "--source", place(lost))
                .expect(0);
        assertThat(tools.run("find", ID).expect(0).out().split("(?m)^" + ID))
                .filteredOn(trace -> trace.contains("doubt "))
                .hasSize(3)
                .allMatch(trace -> trace.contains("NOT_APPLIED") == trace.contains(FORWARDED));
        String filledIn =
                tools.run("doubts", "list", "--csv").expect(0).out().replace(",\"\",\"\",\"t", ",applied,,\"t");
        assertThat(tools.run("doubts", "resolve", "--file", file(filledIn))
                        .expect(0)
                        .out())
                .contains("Recorded 2 APPLIED and 0 NOT_APPLIED.");

        assertVerdicts(Map.of(
                AT_HOME, DoubtState.APPLIED, FORWARDED, DoubtState.NOT_APPLIED, ALSO_FORWARDED, DoubtState.APPLIED));
        Waits.until("no open doubt", () -> follower.count() == 0);
        assertPromisesHold(rig);
    }

    @Test
    void aLateAckClosesEachDoubtUnderTheKeyThatOpenedIt() {
        rig.usingEverySlot().settings().set("smp.ack-timeout", "2s");
        rig.startBridge();
        rig.smp().faults().holdAcks();
        List.of(FORWARDED, ALSO_FORWARDED).forEach(this::send);
        awaitHeldAcks(rig, 2);
        rig.doubts().await(2);

        rig.smp().faults().releaseAcks();

        rig.doubts().await(4);
        assertThat(rig.doubts().records().stream().map(Seen::key).distinct()).hasSize(2);
        assertPromisesHold(rig);
    }

    @Test
    void theSmpsLogSettlesEachByItsOwnToken() {
        rig.settings()
                .set("catalogue.files", List.of("unconfirmed-log"))
                .set("claim-lease", "1s")
                .set("settle.time-zone", "UTC")
                .set("settle.first-ask-after", "100ms")
                .set("settle.clock-difference", "0s")
                .set("settle.log-complete-after", "1s");
        LocalBridge bridge = rig.startBridge();
        doubt(FORWARDED, Fault.refuse(27));
        doubt(AT_HOME, Fault.garbleAck());

        follow(bridge);

        assertVerdicts(Map.of(AT_HOME, DoubtState.APPLIED, FORWARDED, DoubtState.NOT_APPLIED));
        assertPromisesHold(rig);
    }

    @Test
    void anExportSettlesEachByItsOwnRow() throws IOException {
        rig.startBridge();
        Source refused = doubt(FORWARDED, Fault.refuse(27));
        doubt(AT_HOME, Fault.garbleAck());
        Instant time = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        String log = file(
                "Time,Remark,Number,Code\n%s,%s,%s,0\n%s,%s,%s,27\n".formatted(time, ID, AT_HOME, time, ID, FORWARDED));

        assertThat(tools.run(
                                "doubts",
                                "reconcile",
                                log,
                                "--command=" + Requests.TOP_UP,
                                "--match=requestId=Remark",
                                "--match=MSISDN=Number",
                                "--time-column=Time",
                                "--time-format=yyyy-MM-dd'T'HH:mm:ssX",
                                "--zone=UTC",
                                "--result-column=Code",
                                "--succeeded=0",
                                "--failed=27",
                                "--record")
                        .expect(0)
                        .out())
                .containsPattern("NOT_APPLIED +Line 3 .*" + place(refused))
                .contains("Recorded 1 APPLIED and 1 NOT_APPLIED.");

        assertVerdicts(Map.of(AT_HOME, DoubtState.APPLIED, FORWARDED, DoubtState.NOT_APPLIED));
    }

    private Source doubt(String subscriber, Fault fault) {
        rig.smp().faults().next(1, command -> command.isWrite(), fault);
        Source source = send(subscriber);
        assertThat(rig.replyTo(source).getStatus()).isEqualTo(Status.UNKNOWN);
        return source;
    }

    private Source send(String subscriber) {
        return rig.caller().send(record(rig, 0, null, topUp(subscriber)));
    }

    private void assertVerdicts(Map<String, DoubtState> expected) {
        try (SmoiCaller caller = SmoiCaller.builder(rig.broker().bootstrapServers())
                .route(rig.names().requests(), rig.names().replies())
                .doubtsTopic(rig.names().doubts())
                .connect()) {
            expected.forEach((subscriber, state) -> assertThat(
                            caller.verdict(topUp(subscriber), Waits.PATIENCE).join())
                    .map(Doubt::getState)
                    .contains(state));
        }
    }

    private DoubtFollower follow(LocalBridge bridge) {
        Configuration config = Configuration.parse(rig.settings().yaml(), "bridge.yaml", Map.of());
        DoubtFollower follower = rig.workspace()
                .start(() -> new DoubtFollower(
                        config.cluster(),
                        config::rules,
                        config::settle,
                        false,
                        new BridgeMetrics(new SimpleMeterRegistry(), config.rules())));
        follower.follow(bridge.bridge().logReader(), bridge.bridge().keysInDoubt());
        return follower;
    }

    private String file(String text) throws IOException {
        return Files.writeString(Files.createDirectories(tools.folder()).resolve("sheet.csv"), text)
                .toString();
    }

    private static Request topUp(String subscriber) {
        return Requests.topUp(ID, subscriber, 5);
    }

    private static String place(Source source) {
        return source.getTopic() + "/" + source.getPartition() + "@" + source.getOffset();
    }
}
