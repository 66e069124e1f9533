package io.smoibridge.service.health;

import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.ledger.OwnerNote;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * Decides whether this instance is to be in the consumer group. One that cannot use the SMP makes way, but only for one that
 * shows that it can. So while the SMP fails them all, no partition moves. Owned by the pipeline thread.
 */
public final class GroupPresence {
    /** How long to pause between two looks. While the SMP is well, a look asks Kafka nothing. */
    public static final Duration PAUSE = Duration.ofSeconds(1);

    private static final Logger LOG = LoggerFactory.getLogger(GroupPresence.class);

    private static final String OUT = "out of the group until it can use the SMP";

    /** Beyond the time that it takes to replace a connection, and for the others to notice an outage of all. */
    private static final long LEAVE_AFTER = Duration.ofSeconds(10).toNanos();

    /** With no partition it goes first, so that a member with none can be taken to be well. */
    private static final long LEAVE_IDLE_AFTER = Duration.ofSeconds(3).toNanos();

    /** After an outage of all, the first to log in is not handed everything. */
    private static final long OTHER_WELL_FOR = Duration.ofSeconds(6).toNanos();

    /** Only a write can show that a sick SMP is well, and that takes a partition. */
    private static final long TRY_AGAIN_AFTER = Duration.ofMinutes(1).toNanos();

    /** This instance, as the pipeline thread knows it. */
    public interface Member {
        String name();

        Smp.Health health();

        boolean isPaused();

        boolean owns(TopicPartition partition);

        void setPresent(boolean present);
    }

    private final Member self;
    private final GroupSource group;
    private final List<String> topics;
    private final Time time;
    private boolean present;
    private boolean hasJoined;
    private long leftAt;
    private long wellAt;
    private long noOtherWellAt;
    private volatile @Nullable String problem;

    public GroupPresence(Member self, GroupSource group, List<String> topics, Time time) {
        this.self = self;
        this.group = group;
        this.topics = topics;
        this.time = time;
        this.wellAt = time.nanoTime();
        this.noOtherWellAt = wellAt;
    }

    /** For any thread. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /** Call it when the SMP's health may have changed. Returns whether it is well. */
    public boolean joinIfWell() {
        // A pause needs no SMP. But it is no reason for one that has made way to take partitions back.
        if (self.health() != Smp.Health.WELL && !(self.isPaused() && problem == null)) {
            return false;
        }
        wellAt = time.nanoTime();
        noOtherWellAt = wellAt;
        join();
        return true;
    }

    public Mono<?> look() {
        if (joinIfWell()) {
            return Mono.empty();
        }
        return group.members()
                .onErrorReturn(GroupIdNotFoundException.class, List.of())
                .flatMap(members -> present
                        ? group.commits().doOnNext(commits -> judgeLeaving(members, commits))
                        : Mono.fromRunnable(() -> judgeJoining(members)))
                // The consumer reports what is wrong with Kafka.
                .doOnError(KafkaException.class, error -> joinAtFirst())
                .onErrorComplete(KafkaException.class);
    }

    /** A member that has crashed still holds its partitions, and only its successor can give them up at once. */
    private void judgeJoining(List<String> members) {
        if (present) {
            return;
        }
        if (members.isEmpty()
                || (!hasJoined && members.contains(self.name()))
                || (self.health() == Smp.Health.UNTRIED && time.nanoTime() - leftAt > TRY_AGAIN_AFTER)) {
            wellAt = time.nanoTime();
            join();
        } else {
            problem = OUT;
        }
    }

    private void judgeLeaving(List<String> members, Map<TopicPartition, OffsetAndMetadata> commits) {
        long now = time.nanoTime();
        List<TopicPartition> all = commits.keySet().stream()
                .filter(partition -> topics.contains(partition.topic()))
                .toList();
        boolean othersWell = all.stream()
                .filter(partition -> !self.owns(partition))
                .anyMatch(partition -> OwnerNote.parse(commits.get(partition))
                        .filter(OwnerNote::well)
                        .isPresent());
        boolean someIdle = !all.isEmpty() && members.size() > all.size();
        if (members.size() < 2 || !(othersWell || someIdle)) {
            noOtherWellAt = now;
        }
        boolean idle = someIdle && all.stream().noneMatch(self::owns);
        boolean due = idle
                ? now - wellAt > LEAVE_IDLE_AFTER
                : now - wellAt > LEAVE_AFTER && now - noOtherWellAt > OTHER_WELL_FOR;
        if (due && self.health() == Smp.Health.FAILING) {
            LOG.warn("This instance cannot use the SMP, so it leaves its partitions to the others until it can");
            present = false;
            leftAt = now;
            problem = OUT;
            self.setPresent(false);
        }
    }

    private void joinAtFirst() {
        if (!hasJoined) {
            join();
        }
    }

    private void join() {
        if (!present) {
            present = true;
            hasJoined = true;
            problem = null;
            self.setPresent(true);
        }
    }
}
