package io.smoibridge.service.partition;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.ELSEWHERE;
import static io.smoibridge.service.CoreRig.PARTITION;
import static io.smoibridge.service.CoreRig.topUp;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.forwarding.Records;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ledger.ReadMark;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class PartitionTaskTest {

    private final ServedPartition partition = new ServedPartition();
    private final CoreRig rig = partition.rig;

    @Test
    void aRetryBelowTheFloorIsRefusedByItsHomeAndForwardedByAnyOtherPartition() {
        long now = rig.time.millis();
        rig.ledger.append(new Progress(
                InMemoryLedger.ID, now + 1, AnsweredOffsets.below(0), ReadMark.NONE, Homes.startingAt(1, 2, now), 0));
        List<ConsumerRecord<byte[], byte[]>> old =
                List.of(rig.record(topUp("old", ELSEWHERE)), rig.record(topUp("older", ELSEWHERE)));
        partition.assign();

        partition.poll(old.subList(0, 1));
        partition.task().partitioner().forgetOldHomes();
        partition.poll(old.subList(1, 2));

        assertThat(rig.replies()).containsExactly("old REJECTED TOO_OLD");
        assertThat(rig.committed(PARTITION.topic())).hasSize(1);
    }

    @Test
    void aRetryThatMeetsDamageInTheCacheRestoresThePartitionAndIsNotSent() {
        partition.assign();
        partition.poll(topUp("pay", ALICE));
        partition.answer();
        List<ConsumerRecord<byte[], byte[]>> retry = List.of(rig.record(topUp("pay", ALICE)));

        rig.caches.failNextLookUp(CacheException.damage("a block"));
        partition.poll(retry);
        assertThat(rig.feeds).hasSize(2);
        partition.poll(retry);

        assertThat(rig.replies()).containsExactly("pay SUCCEEDED", "pay SUCCEEDED replayed");
    }

    @Test
    void whenItLastForwardedOutlivesATakeover() {
        partition.assign();
        long now = rig.time.millis();
        partition.poll(topUp("away", ELSEWHERE));

        rig.run(partition.manager::restoreAll);

        assertThat(partition.task().partitioner().forwardedAt()).isEqualTo(now);
    }

    @Test
    void aForwardedWriteThatIsServedFromTheLedgerAfterATakeoverIsNoReplay() {
        List<ConsumerRecord<byte[], byte[]>> copy = List.of(Records.forwarded(rig.record(topUp("pay", ALICE))));
        partition.assign();
        partition.poll(copy);

        rig.run(partition.manager::restoreAll);
        partition.answer();
        partition.poll(copy);

        assertThat(rig.replies()).containsExactly("pay SUCCEEDED");
    }

    @Test
    void anIdWhoseWriteExpiredUnsentIsFreeForItsRetry() {
        Request expiring = topUp("pay", ALICE);
        partition.assign();
        expiring.setDeadline(rig.time.now().plusSeconds(1));
        rig.transport.capacity = 0;
        partition.poll(expiring, topUp("pay", ALICE));

        rig.time.advance(Duration.ofSeconds(2));
        rig.transport.capacity = 1;
        rig.run(rig.smp::grant);
        partition.answer();

        assertThat(rig.replies()).containsExactly("pay REJECTED EXPIRED", "pay SUCCEEDED");
    }

    @Test
    void aWriteThatIsAtTheSmpAtItsDeadlineIsNotRejected() {
        Request pay = topUp("pay", ALICE);
        partition.assign();
        pay.setDeadline(rig.time.now().plusSeconds(1));
        partition.poll(pay);

        rig.time.advance(Duration.ofSeconds(2));
        partition.answer();

        assertThat(rig.replies()).containsExactly("pay SUCCEEDED");
    }

    @Test
    void aWriteThatComesBackUnsentGivesUpItsSlotForItsNextTry() {
        rig.transport.capacity = 1;
        partition.assign();
        partition.poll(topUp("pay", ALICE));

        rig.run(() -> rig.transport.last().listener().notSent());

        assertThat(rig.transport.sends).hasSize(2);
    }

    @Test
    void aWriteThatComesBackUnsentToADroppedTaskIsSentAgainOnlyByItsSuccessor() {
        List<ConsumerRecord<byte[], byte[]>> records = List.of(rig.record(topUp("pay", ALICE)));
        partition.assign();
        partition.poll(records);

        rig.run(partition.manager::restoreAll);
        rig.run(() -> rig.transport.last().listener().notSent());
        assertThat(rig.ledger.entries()).containsExactly("Claim pay", "Release pay");
        partition.poll(records);

        assertThat(rig.transport.sends).hasSize(2);
    }

    @Test
    void aDroppedTaskCommitsNothingThatItHasStagedAndRecallsWhatWaitsAtTheSocket() {
        partition.assign();
        partition.poll(topUp("pay", ALICE));
        rig.producer.hold();
        rig.run(partition.manager::rewriteProgress);
        partition.answer();

        partition.lose();
        rig.run(rig.producer::release);

        assertThat(rig.replies()).isEmpty();
        assertThat(rig.transport.recalls).isOne();
    }
}
