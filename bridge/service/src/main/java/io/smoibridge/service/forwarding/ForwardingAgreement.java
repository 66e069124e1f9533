package io.smoibridge.service.forwarding;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.RestoredLedger;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.TopicFacts;
import java.time.Duration;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * Settles at each takeover which ledger format a partition writes, and whether it forwards. The partitions of a route
 * must start from the same partition count, so the owner of partition 0 decides and the others follow its commit. From
 * then on each partition goes by its own ledger. Owned by the pipeline thread.
 */
public final class ForwardingAgreement {

    private static final Logger LOG = LoggerFactory.getLogger(ForwardingAgreement.class);
    private static final Duration ASK_AGAIN_AFTER = Duration.ofMillis(100);

    private final OutageLogger outage = new OutageLogger(LOG, "Reading the group's commits");
    private final GroupSource group;
    private final FleetVersion fleet;
    private final DedupWindow window;
    private final Scheduler loop;
    private final Time time;

    public ForwardingAgreement(GroupSource group, FleetVersion fleet, DedupWindow window, Scheduler loop, Time time) {
        this.group = group;
        this.fleet = fleet;
        this.window = window;
        this.loop = loop;
        this.time = time;
    }

    /** Waits for as long as Kafka is away, or partition 0 has yet to decide. */
    public Mono<ForwardingState> settle(TopicPartition partition, TopicFacts topic, RestoredLedger ledger) {
        Homes homes = ledger.homes();
        Mono<ForwardingState> state = Mono.defer(() -> homes != null
                ? Mono.just(resume(partition, topic, homes.grownTo(topic.partitions(), time.millis()), ledger))
                : decide(partition, topic, ledger.ledger().isFormat2()));
        return fleet.look()
                .then(state)
                .doOnSuccess(done -> outage.worked())
                .doOnError(KafkaException.class, outage::failed)
                .onErrorComplete(KafkaException.class)
                .repeatWhenEmpty(empties -> empties.concatMap(empty -> Mono.delay(ASK_AGAIN_AFTER, loop)));
    }

    /** Whether a partition that does not forward would get further at a takeover now. */
    Mono<Boolean> canAdvance(TopicPartition partition, TopicFacts topic, ForwardingState present) {
        return decide(partition, topic, present instanceof ForwardingState.Off)
                .map(possible -> !possible.equals(present))
                .defaultIfEmpty(false);
    }

    /** Whether no retry that can still come rests on this partition's forwarding. */
    boolean maySwitchOff(Homes homes, long forwardedAt) {
        return window.isOver(homes.isSettled() ? forwardedAt : Math.max(forwardedAt, homes.since()), time.millis());
    }

    private ForwardingState resume(TopicPartition partition, TopicFacts topic, Homes homes, RestoredLedger ledger) {
        if (topic.takesForwards()) {
            return new ForwardingState.On(homes);
        }
        if (maySwitchOff(homes, ledger.forwardedAt())) {
            return new ForwardingState.Off();
        }
        LOG.error(
                "Requests in {} whose keys belong elsewhere wait, and in time hold up the others. The bridge may no"
                        + " longer forward them, and they could run twice here. Allow it Write and DescribeConfigs on {}.",
                partition,
                topic.name());
        return new ForwardingState.Blocked(homes);
    }

    /** Empty while partition 0 has yet to decide. */
    private Mono<ForwardingState> decide(TopicPartition partition, TopicFacts topic, boolean format2) {
        boolean leads = partition.partition() == 0;
        return group.commits().flatMap(commits -> {
            CommitMetadata lead = CommitMetadata.parse(commits.get(new TopicPartition(topic.name(), 0)))
                    .orElse(null);
            if (lead != null && lead.isFormat2() && lead.homes() != null) {
                return Mono.just(start(topic, lead.homes().base()));
            }
            if (leads) {
                Mono<Boolean> upgrade =
                        format2 || (lead != null && lead.isFormat2()) ? Mono.just(true) : fleet.readsFormat2();
                // Partitions that were added while no bridge ran have no commit, and their keys have old homes.
                long served = commits.entrySet().stream()
                        .filter(commit -> commit.getKey().topic().equals(topic.name()))
                        .filter(commit ->
                                CommitMetadata.parse(commit.getValue()).isPresent())
                        .count();
                int base = lead == null || lead.isFormat2()
                        ? topic.partitions()
                        : (int) Math.min(served, topic.partitions());
                return upgrade.map(ready -> ready ? start(topic, base) : new ForwardingState.AwaitingUpgrade());
            }
            if (lead == null) {
                return Mono.empty();
            }
            if (format2 || lead.isFormat2()) {
                return Mono.just(new ForwardingState.Off());
            }
            return fleet.readsFormat2().filter(ready -> !ready).map(older -> new ForwardingState.AwaitingUpgrade());
        });
    }

    private ForwardingState start(TopicFacts topic, int base) {
        return topic.takesForwards()
                ? new ForwardingState.On(Homes.startingAt(base, topic.partitions(), time.millis()))
                : new ForwardingState.Off();
    }
}
