package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertEnded;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static io.smoibridge.tests.promises.Steps.recover;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.kafka.Mirror;
import io.smoibridge.harness.kafka.TopicMaker;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Inbox;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import io.smoibridge.tests.operator.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** 200 top-ups are paid at one site. The bridge then moves to a second Kafka, which has copies of the first one's topics. */
class MirrorSiteTest {

    private static EmbeddedBroker second;

    @AutoClose
    private final Rig rig = new Rig();

    private final Names names = rig.names();
    private Inbox<Reply> replies;
    private Caller caller;

    @BeforeAll
    static void startBroker(@TempDir Path folder) {
        second = EmbeddedBroker.in(folder).start();
    }

    @AfterAll
    static void stopBroker() {
        second.close();
    }

    @Test
    void withoutALedgerEveryWriteIsDoubtedAndNoneIsPaidOrAnsweredAgain() throws IOException {
        pay(200);
        failOver(List.of(names.requests(), names.replies()), Map.of());

        assertRefused("has replies to requests");
        assertThat(recover(rig, 9))
                .contains("may have run: 200", "With a reply: 200", "Not protected", "Nothing has been changed");
        assertRefused("has replies to requests");
        recover(rig, 0, "--execute");
        rig.startBridge();

        assertThat(retry(200)).hasSize(200).allSatisfy(reply -> assertEnded(reply, Status.UNKNOWN, "UNRECORDED"));
        assertThat(doubts().await(200)).hasSize(200);
        assertOnlyANewWriteRuns(401);
    }

    @Test
    void withALedgerThatLagsItsWritesReplayAndTheRestAreDoubted() throws IOException {
        pay(150);
        Map<TopicPartition, Long> lag = ledgerEnds();
        LocalBridge bridge = rig.startBridge();
        IntStream.range(150, 200).forEach(i -> rig.caller().post(topUp(i)));
        rig.replies().await(200);
        bridge.close();
        failOver(List.of(names.requests(), names.replies(), names.ledger()), lag);

        assertRefused("is a copy of another ledger");
        assertThat(recover(rig, 0, "--execute")).contains("in the ledger: 150", "may have run: 50");
        rig.startBridge();

        assertThat(retry(200))
                .allMatch(Reply::getReplayed)
                .filteredOn(reply -> reply.getStatus() == Status.SUCCEEDED)
                .hasSize(150);
        assertThat(doubts().await(50)).hasSize(50).extracting(Doubt::getCause).containsOnly("UNRECORDED");
        assertOnlyANewWriteRuns(401);
    }

    @Test
    void withAWholeCopyNothingIsAnsweredAgainAndARejectedWriteStaysUnsent() throws IOException {
        rig.settings().route("allow", List.of("DISP *"));
        try (LocalBridge readOnly = rig.startBridge()) {
            assertEnded(rig.ask(Requests.topUp("rejected", ALICE, 5)), Status.REJECTED, "NOT_ALLOWED");
        }
        rig.settings().route("allow", List.of("*"));
        pay(200);
        failOver(List.of(names.requests(), names.replies(), names.ledger()), Map.of());

        assertRefused("is a copy of another ledger");
        assertThat(recover(rig, 0, "--execute")).contains("in the ledger: 200").doesNotContain("may have run");
        assertThat(recover(rig, 0)).contains("nothing to recover");
        rig.startBridge();

        assertOnlyANewWriteRuns(202);
    }

    @Test
    void repliesProtectTheWritesWhoseRequestsTheCopyLacksAndAnOldRejectionAnswersNoResend() throws IOException {
        pay(200);
        Request late = Requests.topUp("late", ALICE, 5);
        late.setDeadline(Instant.now().minusSeconds(1));
        try (LocalBridge bridge = rig.startBridge()) {
            assertEnded(rig.ask(late), Status.REJECTED, "EXPIRED");
        }
        failOver(
                List.of(names.requests(), names.replies()),
                IntStream.range(0, Rig.PARTITIONS)
                        .boxed()
                        .collect(Collectors.toMap(i -> new TopicPartition(names.requests(), i), i -> 0L)));
        caller.send(Requests.topUp("late", ALICE, 5));

        assertThat(Tools.of(rig).run("recover", "--stopped-at", "1h").expect(1).err())
                .contains("replies that are dated later");
        assertThat(recover(rig, 0, "--execute")).contains("may have run: 201");
        rig.startBridge();

        assertEnded(replies.await(202).get(201), Status.UNKNOWN, "UNRECORDED");
        assertThat(retry(200)).allSatisfy(reply -> assertEnded(reply, Status.UNKNOWN, "UNRECORDED"));
        assertOnlyANewWriteRuns(403);
    }

    @Test
    void aCopyWithFewerPartitionsIsNotRecovered() throws IOException {
        pay(20);
        try (Admin admin = second.admin()) {
            TopicMaker.ensure(admin, names.requests(), 2, Map.of());
        }
        failOver(List.of(names.replies()), Map.of());

        assertThat(Tools.of(rig).run("recover", "--execute").expect(1).err()).contains("has 2 partitions");
    }

    private void pay(int count) {
        try (LocalBridge bridge = rig.startBridge()) {
            postTopUps(rig, "pay", count, count);
            rig.replies()
                    .await(count
                            + rig.replies().all().stream()
                                    .filter(reply -> reply.getStatus() == Status.REJECTED)
                                    .toList()
                                    .size());
        }
    }

    private static Request topUp(int number) {
        return Requests.topUp("pay" + number, Simulator.msisdn(number), 1);
    }

    private Map<TopicPartition, Long> ledgerEnds() {
        return rig.read(names.ledger(), bytes -> bytes).records().stream()
                .map(Seen::record)
                .collect(Collectors.toMap(
                        record -> new TopicPartition(record.topic(), record.partition()),
                        record -> record.offset() + 1,
                        Math::max));
    }

    private void failOver(List<String> topics, Map<TopicPartition, Long> upTo) {
        try (Mirror mirror = new Mirror(rig.broker(), second, topics)) {
            mirror.copyUpTo(upTo);
        }
        rig.settings().set("kafka.bootstrap.servers", second.bootstrapServers());
        caller = rig.workspace().start(() -> new Caller(second.bootstrapServers(), names.requests()));
        replies = rig.read(second, names.replies(), Wire.REPLY::read);
    }

    private Inbox<Doubt> doubts() {
        return rig.read(second, names.doubts(), Wire.DOUBT::read);
    }

    private void assertRefused(String reason) {
        assertThatThrownBy(rig::startBridge)
                .isInstanceOf(SetupException.class)
                .hasMessageContainingAll(reason, "smoi-bridge recover");
    }

    /** Returns the replies to the retries. */
    private List<Reply> retry(int count) {
        int before = replies.all().size();
        IntStream.range(0, count).forEach(i -> caller.post(topUp(i)));
        return replies.await(before + count).stream().skip(before).toList();
    }

    private void assertOnlyANewWriteRuns(int repliesInAll) {
        caller.send(Requests.topUp("new", ALICE, 1));
        assertThat(replies.await(reply -> reply.getRequestId().equals("new")).getStatus())
                .isEqualTo(Status.SUCCEEDED);
        assertThat(replies.all()).hasSize(repliesInAll);
        assertThat(rig.smp().journal().changes()).isEqualTo(201);
    }
}
