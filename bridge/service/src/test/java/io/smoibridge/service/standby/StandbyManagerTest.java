package io.smoibridge.service.standby;

import static io.smoibridge.service.ledger.InMemoryLedger.ID;
import static io.smoibridge.service.ledger.InMemoryLedger.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.commit.KafkaTransactionalProducer;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.ledger.InMemoryCaches;
import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.PageFormat;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.ledger.RestoreProgress;
import io.smoibridge.service.partition.KafkaPorts;
import io.smoibridge.service.partition.PartitionManager;
import io.smoibridge.service.partition.ServedPartition;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.VirtualTime;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSnapshot;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** A new instance, in a group in which another serves. */
class StandbyManagerTest implements GroupSource {

    private static final int PARTITIONS = 4;
    private static final Duration SLOW_READ = StandbyManager.PAUSE.plusSeconds(1);

    private final VirtualTime time = new VirtualTime();
    private final PipelineThread thread = time.thread();
    private final InMemoryLedger ledger = new InMemoryLedger(time);
    private final InMemoryCaches caches = new InMemoryCaches();
    private final ServedPartition own = new ServedPartition();
    private final PartitionManager partitions = own.manager;
    private List<String> members = List.of("other");
    private int rounds;

    @Test
    void withALimitItStillReadsEveryLedgerAndHasOnlyOneMoreCacheOpen() {
        CompletableFuture<Void> joins = catchUp(1);

        assertThat(joins).isCompleted();
        assertThat(caches.partitionsThatKnow("written before round 1")).hasSize(PARTITIONS);
        assertThat(caches.mostOpenAtOnce()).isEqualTo(2);
        assertThat(caches.openNow()).isOne();
    }

    @Test
    void itJoinsAfterFiveRoundsThoughTheLedgersGrowAsFastAsItReads() {
        ledger.delayReads(Mono.delay(SLOW_READ, thread.scheduler()));
        CompletableFuture<Void> joins = catchUp(PARTITIONS);

        time.advance(Duration.ofMinutes(10));

        assertThat(joins).isCompleted();
        assertThat(rounds).isEqualTo(5);
    }

    @Test
    void itJoinsWithLedgersUnreadOnceNoOtherInstanceServes() {
        ledger.delayReads(Mono.never());
        CompletableFuture<Void> joins = catchUp(PARTITIONS);
        time.advance(Duration.ofMinutes(10));
        assertThat(joins).isNotDone();

        members = List.of();
        time.advance(Duration.ofSeconds(1));

        assertThat(joins).isCompleted();
    }

    @Test
    void itFollowsEveryLedgerButThoseThatItOwns() {
        StandbyManager standby = standby(PARTITIONS);
        own.assign();

        standby.follow();

        assertThat(caches.partitionsThatKnow("written before round 1")).containsExactly(1, 2, 3);
        assertThat(standby.followed()).isEqualTo(3);
    }

    @Test
    void anAssignmentEndsTheRoundAndATakeoverComesFirstUnlessItIsStuck() {
        StandbyManager standby = standby(PARTITIONS);
        ledger.delayReads(Mono.never());
        own.rig.ledger.delayReads(Mono.never());
        time.advance(Duration.ofDays(1));
        standby.follow();
        standby.follow();
        own.assign();
        standby.follow();
        assertThat(rounds).isOne();

        time.advance(Duration.ofHours(1));
        standby.follow();

        assertThat(rounds).isEqualTo(2);
    }

    @Test
    void afterAFailureItJoinsAsItIsAndFollowsAgainOnlyLater() {
        StandbyManager standby = standby(PARTITIONS);
        ledger.delayReads(Mono.error(new TimeoutException()));
        assertThat(standby.catchUp().toFuture()).isCompleted();
        assertThat(standby.isCatchingUp()).isFalse();
        ledger.delayReads(Mono.empty());
        standby.follow();
        assertThat(standby.followed()).isZero();

        time.advance(Duration.ofHours(1));
        standby.follow();

        assertThat(standby.followed()).isEqualTo(PARTITIONS);
    }

    private CompletableFuture<Void> catchUp(int limit) {
        return standby(limit).catchUp().toFuture();
    }

    private StandbyManager standby(int limit) {

        Route route = InMemoryLedger.CONFIG.cluster().routes().get(0);
        TopicSnapshot topics = new TopicSnapshot(
                Map.of(route.requests(), topic(route.requests()), route.ledger(), topic(route.ledger())));
        LedgerRestorer restorer =
                new LedgerRestorer(ledger, caches, new RestoreProgress(time), InMemoryLedger.RULES, time);
        Committer committer = new Committer(
                () -> new KafkaTransactionalProducer(new MockProducer<>()), () -> null, time.worker(), null, null);
        RestorePool pool =
                new RestorePool(List.of(new RestorePool.Member(time.worker(), restorer)), RestorePool.TURN, time);
        KafkaPorts kafka = new KafkaPorts(
                "new",
                new FreshTopics(topics, Mono.just(topics), time.worker(), time),
                null,
                this,
                pool,
                committer,
                null,
                null);
        return new StandbyManager(List.of(route), limit, partitions, kafka, thread, time);
    }

    private static TopicFacts topic(String name) {
        return new TopicFacts(name, ID, PARTITIONS, 1, true, true, PageFormat.MAX_PAGE_BYTES, Map.of());
    }

    @Override
    public Mono<List<String>> members() {
        return Mono.fromSupplier(() -> members);
    }

    @Override
    public Mono<Map<TopicPartition, OffsetAndMetadata>> commits() {
        return Mono.just(Map.of());
    }

    /** Each round begins with this question, and finds that the other instance has written a page since the last. */
    @Override
    public Mono<Map<TopicPartition, Long>> endOffsets(Collection<TopicPartition> partitions) {
        rounds++;
        ledger.append(rounds, outcome("written before round " + rounds));
        return Mono.just(
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> ledger.end())));
    }
}
