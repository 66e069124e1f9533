package io.smoibridge.service.partition;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.PARTITION;
import static io.smoibridge.service.CoreRig.query;
import static io.smoibridge.service.CoreRig.topUp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.consumer.PolledRecords;
import io.smoibridge.service.forwarding.Records;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ledger.ReadMark;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RecordQueueTest {

    private final ServedPartition partition = new ServedPartition("limits.buffer-records: 3");
    private final CoreRig rig = partition.rig;

    @BeforeEach
    void serveATopicThatHasGrown() {
        rig.ledger.append(new Progress(
                InMemoryLedger.ID, 0, AnsweredOffsets.below(0), ReadMark.NONE, Homes.startingAt(1, 2, 0), 0));
        partition.assign();
    }

    @Test
    void pollsStopWhileTheBufferIsFullAndGoOnAsRecordsAreAnswered() {
        partition.poll(query("a"), query("b"), query("c"));
        partition.poll(query("d"));
        partition.poll(query("e"));
        partition.answer();
        partition.answer();
        assertThat(partition.feed().requestedFromDownstream()).isZero();
        assertThat(partition.task().lag(10)).isEqualTo(8);

        partition.answer();

        assertThat(partition.feed().requestedFromDownstream()).isEqualTo(2);
    }

    @Test
    void spellingsOfOneKeyWaitForEachOther() {
        byte[] pay = Wire.REQUEST.json(topUp("pay", ALICE));
        partition.poll(List.of(
                rig.record(ALICE, rig.time.millis(), pay),
                rig.record("\0\0\0\0\1\"" + ALICE + '"', rig.time.millis(), pay)));

        partition.answer();

        assertThat(rig.replies()).containsExactly("pay SUCCEEDED", "pay SUCCEEDED replayed");
    }

    @Test
    void theCommittedOffsetPassesMarkersAndDeletedRecords() {
        partition.poll(new PolledRecords(List.of(), 2, ReadMark.NO_EPOCH, false));
        assertThat(rig.producer.offset.offset()).isEqualTo(2);

        partition.poll(PolledRecords.deletedBelow(7));

        assertThat(rig.producer.offset.offset()).isEqualTo(7);
        assertThat(rig.count("smoi.lost.requests")).isEqualTo(5);
    }

    @Test
    void aRecordThatHasReplacedALostOneIsServedThoughItsOffsetWasAnsweredBeforeATakeover() {
        partition.poll(atOffset0(query("lost"), 1));
        partition.answer();
        rig.run(partition.manager::restoreAll);

        partition.poll(atOffset0(query("new"), 2));
        partition.answer();

        assertThat(rig.replies()).containsExactly("lost SUCCEEDED", "new SUCCEEDED");
        assertThat(rig.count("smoi.lost.requests")).isOne();
    }

    @Test
    void aHoldServesCopiesAloneAndItsCommitShowsHowFarItHasPassed() {
        hold();

        partition.poll(List.of(rig.record(query("own")), Records.forwarded(rig.record(query("copy")))));
        assertThat(partition.committed().passed()).isOne();
        partition.answer();
        assertThat(rig.producer.offset.offset()).isZero();
        assertThat(partition.committed().passed()).isEqualTo(2);

        rig.run(partition.task()::forgetOldHomes);
        assertThat(partition.committed().homes().isSettled()).isTrue();
        rig.run(partition.task()::releaseCallersRecords);
        rig.run(partition.manager::rewriteProgress);
        assertThat(partition.committed().passed()).isZero();
        partition.answer();

        assertThat(rig.replies()).containsExactly("copy SUCCEEDED", "own SUCCEEDED");
    }

    @Test
    void aHoldThatFillsTheBufferIsGivenUpAndTheOldHomesStay() {
        hold();

        partition.poll(query("a"), query("b"), query("c"));
        rig.run(partition.task()::forgetOldHomes);

        assertThat(rig.transport.sends).hasSize(1);
        assertThat(partition.task().partitioner().state().homes().isSettled()).isFalse();
    }

    @Test
    void whileTooMuchWaitsForKafkaNoRequestStarts() {
        rig.producer.hold();
        rig.run(partition.manager::rewriteProgress);
        rig.commits.staged(100_000_000);
        partition.poll(query("look"));
        assertThat(rig.transport.sends).isEmpty();

        rig.run(rig.producer::release);
        rig.run(partition.manager::resumeAll);

        assertThat(rig.transport.sends).hasSize(1);
    }

    @Test
    void bytesFillTheBufferTooAndAreFreedByAnAnswerOrByDroppingThePartition() {
        ServedPartition small = new ServedPartition("limits.buffer-bytes: 16KB");
        small.assign();
        for (Runnable free :
                List.<Runnable>of(small::answer, () -> small.rig.run(small.manager::restoreAll), small::answer)) {
            ConsumerRecord<byte[], byte[]> large = small.rig.record(query("large"));
            large.headers().add("padding", new byte[20_000]);
            small.poll(List.of(large));
            assertThat(small.feed().requestedFromDownstream()).isOne();

            free.run();

            assertThat(small.feed().requestedFromDownstream()).isEqualTo(2);
        }
    }

    private void hold() {
        rig.producer.hold();
        CompletableFuture<Void> held = partition.task().holdCallersRecords().toFuture();
        assertThat(held).isNotDone();
        rig.run(rig.producer::release);
        assertThat(held).isCompleted();
    }

    private PolledRecords atOffset0(Request request, int leaderEpoch) {
        ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>(
                PARTITION.topic(),
                0,
                0,
                rig.time.millis(),
                TimestampType.CREATE_TIME,
                0,
                0,
                ALICE.getBytes(UTF_8),
                Wire.REQUEST.json(request),
                new RecordHeaders(),
                Optional.of(leaderEpoch));
        return new PolledRecords(List.of(record), 1, leaderEpoch, false);
    }
}
