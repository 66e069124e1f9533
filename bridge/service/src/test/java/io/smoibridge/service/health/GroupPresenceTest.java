package io.smoibridge.service.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.ledger.OwnerNote;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** This instance owns the first of two partitions while it is in the group. */
class GroupPresenceTest implements GroupPresence.Member, GroupSource {
    private static final TopicPartition OWN = new TopicPartition("requests", 0);
    private static final TopicPartition OTHERS = new TopicPartition("requests", 1);

    private final VirtualTime time = new VirtualTime();
    private final GroupPresence presence = new GroupPresence(this, this, List.of("requests"), time);
    private final List<Boolean> moves = new ArrayList<>();
    private final List<String> others = new ArrayList<>(List.of("other"));
    private Smp.Health health = Smp.Health.WELL;
    private boolean paused;
    private OffsetAndMetadata othersCommit = commit(true);

    @BeforeEach
    void start() {
        time.thread().every(GroupPresence.PAUSE, Mono.defer(presence::look));
    }

    @Test
    void itMakesWayForAnInstanceThatIsWellAndComesBackWithItsSessions() {
        after(1, Smp.Health.WELL);
        assertThat(after(9, Smp.Health.FAILING)).containsExactly(true);
        assertThat(after(300, Smp.Health.FAILING)).containsExactly(true, false);
        assertThat(presence.problem()).isPresent();

        assertThat(after(1, Smp.Health.WELL)).containsExactly(true, false, true);
        assertThat(presence.problem()).isEmpty();
    }

    @Test
    void aPauseKeepsAnInstanceWhereItIs() {
        paused = true;
        assertThat(after(60, Smp.Health.FAILING)).containsExactly(true);
        paused = false;
        assertThat(after(60, Smp.Health.FAILING)).containsExactly(true, false);
        paused = true;
        assertThat(after(60, Smp.Health.FAILING)).containsExactly(true, false);
    }

    @Test
    void nothingMovesThroughAnOutageOfAllThoughTheOtherNoticesLaterAndRecoversSooner() {
        after(1, Smp.Health.WELL);
        after(8, Smp.Health.FAILING);
        othersCommit = commit(false);
        after(600, Smp.Health.FAILING);
        othersCommit = commit(true);
        after(5, Smp.Health.FAILING);

        assertThat(after(1, Smp.Health.WELL)).containsExactly(true);
    }

    @Test
    void itDoesNotMakeWayForAnOlderReleaseWhichSaysNothingOfItsHealth() {
        othersCommit = new OffsetAndMetadata(0, "smoi-bridge/2 ledger=a page=1 at=1");
        after(1, Smp.Health.WELL);

        assertThat(after(60, Smp.Health.FAILING)).containsExactly(true);
    }

    @Test
    void withNoSessionItJoinsOnlyAGroupThatHasNobodyElse() {
        assertThat(after(60, Smp.Health.FAILING)).isEmpty();

        others.clear();
        assertThat(after(60, Smp.Health.FAILING)).containsExactly(true);
    }

    @Test
    void aMemberWithNoPartitionCountsAsWell() {
        othersCommit = commit(false);
        others.add("idle");
        after(1, Smp.Health.WELL);

        assertThat(after(12, Smp.Health.FAILING)).containsExactly(true, false);
    }

    @Test
    void afterASicknessItWaitsAMinuteBeforeItTakesPartitionsToTryAWrite() {
        after(1, Smp.Health.WELL);
        after(12, Smp.Health.FAILING);

        assertThat(after(50, Smp.Health.UNTRIED)).containsExactly(true, false);
        assertThat(after(15, Smp.Health.UNTRIED)).containsExactly(true, false, true);
    }

    private List<Boolean> after(int seconds, Smp.Health now) {
        health = now;
        time.advance(Duration.ofSeconds(seconds));
        return moves;
    }

    private static OffsetAndMetadata commit(boolean well) {
        return new OwnerNote(List.of("smp:1"), well, InstanceState.CALM)
                .addTo(new OffsetAndMetadata(0, "smoi-bridge/2 ledger=a page=1 at=1"));
    }

    private boolean isPresent() {
        return !moves.isEmpty() && moves.get(moves.size() - 1);
    }

    @Override
    public String name() {
        return "self";
    }

    @Override
    public Smp.Health health() {
        return health;
    }

    @Override
    public boolean owns(TopicPartition partition) {
        return isPresent() && partition.equals(OWN);
    }

    @Override
    public void setPresent(boolean present) {
        moves.add(present);
    }

    @Override
    public Mono<List<String>> members() {
        return Mono.just(Stream.concat(others.stream(), Stream.of(name()).filter(self -> isPresent()))
                .toList());
    }

    @Override
    public Mono<Map<TopicPartition, OffsetAndMetadata>> commits() {
        return Mono.just(Map.of(OWN, commit(health == Smp.Health.WELL), OTHERS, othersCommit));
    }

    @Override
    public Mono<Map<TopicPartition, Long>> endOffsets(Collection<TopicPartition> partitions) {
        return Mono.just(Map.of());
    }

    @Override
    public boolean isPaused() {
        return paused;
    }
}
