package io.smoibridge.tests.callers;

import static io.smoibridge.simulator.Simulator.msisdn;
import static io.smoibridge.tests.callers.CallerHeaders.replyPartition;
import static io.smoibridge.tests.callers.CallerHeaders.replyTopic;
import static io.smoibridge.tests.callers.Outcomes.assertRejected;
import static io.smoibridge.tests.callers.Outcomes.assertSucceeded;
import static io.smoibridge.tests.callers.Outcomes.executed;
import static io.smoibridge.tests.callers.Outcomes.replyOn;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ReplyTopicsTest {
    @AutoClose
    private static final Rig rig = new Rig().usingEverySlot();

    private static LocalBridge bridge;
    private static String mine;

    @BeforeAll
    static void startBridge() {
        mine = rig.createTopic(topic("mine"), 2, Map.of());
        rig.createTopic(topic("payroll"), 1, Map.of());
        rig.settings().route("reply-topics", List.of(topic("mine*")));
        rig.settings()
                .addRoute(Map.of(
                        "requests", topic("open"), "replies", rig.names().replies(), "reply-topics", List.of("*")));
        bridge = rig.startBridge();
    }

    @Test
    void badAddressesAreRefusedUnsentAndSpoilNoTransactionOfTheRequestsAroundThem() {
        record Bad(String cause, Header topic, Header partition) {}
        List<Bad> addresses = List.of(
                new Bad("does not exist", replyTopic(topic("mine-missing")), replyPartition(0)),
                new Bad("no topic name", replyTopic("two words"), replyPartition(0)),
                new Bad("no topic name", replyTopic(""), replyPartition(0)),
                new Bad("reply-topics", replyTopic(topic("payroll")), replyPartition(0)),
                new Bad("from 0 to 1", replyTopic(mine), replyPartition(99)),
                new Bad("from 0 to 1", replyTopic(mine), replyPartition(2)),
                new Bad("from 0 to 1", replyTopic(mine), replyPartition(-1)),
                new Bad("4 bytes", replyTopic(mine), new RecordHeader("kafka_replyPartition", new byte[3])),
                new Bad("from 0 to 2", new RecordHeader("kafka_replyTopic", null), replyPartition(99)));
        double failuresBefore = bridge.metrics().sum("smoi_commit_failures_total");
        Map<Source, Bad> refused = new HashMap<>();
        List<Source> good = new ArrayList<>();

        for (Bad bad : addresses) {
            int i = good.size();
            refused.put(
                    rig.caller().send(Requests.topUp("among-bad-" + i, msisdn(1), 5), bad.topic(), bad.partition()),
                    bad);
            good.add(rig.caller().send(Requests.topUp("among-good-" + i, msisdn(1), 5), replyTopic(mine)));
        }

        refused.forEach((source, bad) -> assertRejected(rig.replyTo(source), "BAD_REPLY_TOPIC", bad.cause()));
        good.forEach(source -> assertSucceeded(replyOn(rig, mine, source).value()));
        assertThat(executed(rig, "among-")).hasSameSizeAs(good).allMatch(id -> id.startsWith("among-good-"));
        assertThat(bridge.metrics().sum("smoi_commit_failures_total")).isEqualTo(failuresBefore);
    }

    @Test
    void theBridgesOwnTopicsTakeNoReplyEvenWhereTheRouteAllowsAll() {
        Names names = rig.names();
        for (String own : List.of(
                names.requests(),
                topic("open"),
                names.ledger(),
                names.doubts(),
                names.notifications(),
                names.deadLetters(),
                "__consumer_offsets")) {
            Source source = rig.caller(topic("open")).send(Requests.topUp("own-" + own, msisdn(2), 5), replyTopic(own));

            assertRejected(rig.replyTo(source), "BAD_REPLY_TOPIC", "reserved");
        }
        assertThat(executed(rig, "own-")).isEmpty();
    }

    @Test
    void aRedirectedWritesReplyIsCopiedHomeAndAReadsIsNot() {
        Source write = rig.caller().send(Requests.topUp("copied", msisdn(3), 5), replyTopic(mine));
        Source read = rig.caller().send(Requests.query("not-copied", msisdn(3)), replyTopic(mine));

        Reply reply = replyOn(rig, mine, write).value();
        assertSucceeded(reply);
        assertSucceeded(replyOn(rig, mine, read).value());
        assertThat(rig.replies().all())
                .filteredOn(each -> List.of(write, read).contains(each.getSource()))
                .containsExactly(reply);
    }

    @Test
    void aRequestThatCameBeforeItsReplyTopicCanBeResentUnderItsId() {
        Request request = Requests.topUp("early", msisdn(4), 5);
        assertRejected(rig.ask(request, replyTopic(topic("mine-late"))), "BAD_REPLY_TOPIC", "does not exist");

        String late = rig.createTopic(topic("mine-late"), 1, Map.of());

        Waits.until(
                "the topic to be noticed",
                () -> rig.ask(request, replyTopic(late)).getStatus() == Status.SUCCEEDED);
        assertThat(executed(rig, "early")).hasSize(1);
    }

    @Test
    void whenAReplyTopicIsDeletedUnderLoadEveryWriteGetsItsTrueAnswerAtHome() {
        String doomed = rig.createTopic(topic("mine-doomed"), 2, Map.of());
        assertSucceeded(rig.ask(Requests.topUp("warm-up", msisdn(5), 5), replyTopic(doomed)));
        rig.smp().faults().holdAcks();
        List<Source> sent = IntStream.range(0, 200)
                .mapToObj(i -> rig.caller()
                        .send(
                                Requests.topUp("load-" + i, msisdn(100 + i % 40), 5),
                                replyTopic(i % 2 == 0 ? doomed : mine)))
                .toList();
        Waits.until("a write of each key to run", () -> rig.smp().faults().heldAcks() == 40);

        Waits.result("the deletion", rig.admin().deleteTopics(List.of(doomed)).all());
        rig.smp().faults().releaseAcks();

        List<String> succeeded = new ArrayList<>();
        for (int i = 0; i < sent.size(); i++) {
            Reply reply = rig.replyTo(sent.get(i));
            if (i < 40 || i % 2 == 1 || reply.getStatus() == Status.SUCCEEDED) {
                assertSucceeded(reply);
                succeeded.add(reply.getRequestId());
            } else {
                assertRejected(reply, "BAD_REPLY_TOPIC", doomed);
            }
        }
        assertThat(executed(rig, "load-")).containsExactlyInAnyOrderElementsOf(succeeded);
        assertThat(rig.replies().all()).extracting(Reply::getSource).doesNotHaveDuplicates();
    }

    private static String topic(String name) {
        return rig.names().prefix() + "." + name;
    }
}
