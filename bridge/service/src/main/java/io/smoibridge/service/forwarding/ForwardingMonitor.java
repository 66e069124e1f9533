package io.smoibridge.service.forwarding;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * Moves running partitions on: to format 2 and forwarding once the group allows it, and past their keys' old homes once
 * those no longer matter. While no partition waits for either, it asks Kafka nothing. Runs on the pipeline thread.
 */
public final class ForwardingMonitor {

    /** How long to pause between two looks. */
    public static final Duration PAUSE = Duration.ofSeconds(1);

    private static final Logger LOG = LoggerFactory.getLogger(ForwardingMonitor.class);

    private record Growth(String topic, int count) {}

    private final Supplier<Map<TopicPartition, ? extends ForwardingPartition>> running;
    private final ForwardingAgreement agreement;
    private final FleetVersion fleet;
    private final OldHomes oldHomes;
    private volatile int notForwarding;
    private volatile @Nullable String problem;
    private boolean upgradeAwaited;

    public ForwardingMonitor(
            Supplier<Map<TopicPartition, ? extends ForwardingPartition>> running,
            ForwardingAgreement agreement,
            FleetVersion fleet,
            OldHomes oldHomes) {
        this.running = running;
        this.agreement = agreement;
        this.fleet = fleet;
        this.oldHomes = oldHomes;
    }

    /** For any thread. */
    public int partitionsNotForwarding() {
        return notForwarding;
    }

    /** For any thread. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    public Mono<?> look() {
        List<Mono<?>> looks = new ArrayList<>();
        Map<Growth, List<ForwardingPartition>> grown = new LinkedHashMap<>();
        int off = 0;
        boolean awaiting = false;
        String blocked = null;
        for (Map.Entry<TopicPartition, ? extends ForwardingPartition> each :
                running.get().entrySet()) {
            ForwardingPartition task = each.getValue();
            ForwardingState state = task.partitioner().state();
            off += state instanceof ForwardingState.On ? 0 : 1;
            awaiting |= state instanceof ForwardingState.AwaitingUpgrade;
            if (state instanceof ForwardingState.AwaitingUpgrade
                    || (state instanceof ForwardingState.Off && task.topic().takesForwards())) {
                looks.add(advance(each.getKey(), task));
            } else if (state instanceof ForwardingState.Blocked waiting) {
                blocked = "requests wait for Write and DescribeConfigs on "
                        + task.topic().name();
                if (agreement.maySwitchOff(waiting.homes(), task.partitioner().forwardedAt())) {
                    task.restore();
                }
            } else if (state instanceof ForwardingState.On on
                    && oldHomes.areDue(task.topic().name(), on.homes())) {
                grown.computeIfAbsent(new Growth(task.topic().name(), on.homes().latest()), first -> new ArrayList<>())
                        .add(task);
            }
        }
        notForwarding = off;
        problem = blocked;
        if (awaiting && !upgradeAwaited) {
            upgradeAwaited = true;
            LOG.info("Nothing is forwarded until every instance is upgraded, and none has ledger.hold-format-1");
        }
        grown.forEach((growth, tasks) -> looks.add(oldHomes.forget(growth.topic(), growth.count(), tasks)));
        if (fleet.hasOlderHomes()) {
            looks.add(fleet.look());
        }
        // The next look makes up for one that Kafka did not answer.
        return Mono.when(looks.stream()
                .map(look -> look.onErrorComplete(KafkaException.class))
                .toList());
    }

    private Mono<?> advance(TopicPartition partition, ForwardingPartition task) {
        return agreement
                .canAdvance(partition, task.topic(), task.partitioner().state())
                .filter(Boolean::booleanValue)
                .doOnNext(can -> task.restore());
    }
}
