package io.smoibridge.service.forwarding;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.time.VirtualTime;
import io.smoibridge.service.topics.TopicFacts;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import reactor.core.publisher.Mono;

/** A group whose members, commits and end offsets a test sets, with the forwarding classes that watch it. */
final class ScriptedGroup implements GroupSource {

    static final DedupWindow WINDOW = new DedupWindow(Duration.ofHours(1), Duration.ZERO);

    final VirtualTime time = new VirtualTime();
    final FleetVersion fleet = new FleetVersion(this, time);
    final ForwardingAgreement agreement =
            new ForwardingAgreement(this, fleet, WINDOW, time.thread().scheduler(), time);
    final Map<TopicPartition, OffsetAndMetadata> commits = new HashMap<>();
    List<String> members = List.of("a.k.f2");

    /** Of every partition. */
    long end;

    boolean away;
    int questions;

    ScriptedGroup() {
        time.advance(Duration.ofDays(1));
    }

    static TopicPartition partition(int number) {
        return new TopicPartition(Records.TOPIC, number);
    }

    static TopicFacts topic(int partitions, boolean writable) {
        return new TopicFacts(
                Records.TOPIC, Uuid.ONE_UUID, partitions, 1, writable, true, 4_000, Map.of("cleanup.policy", "delete"));
    }

    void commitInFormat1(int partition) {
        commits.put(partition(partition), new OffsetAndMetadata(0, CommitMetadata.of(Uuid.ONE_UUID)));
    }

    void commit(int partition, Homes homes) {
        commit(partition, homes, 0, 0);
    }

    void commit(int partition, Homes homes, long offset, long passed) {
        commits.put(
                partition(partition),
                new OffsetAndMetadata(offset, new CommitMetadata("ledger", 1, 1, homes, 0, passed).text()));
    }

    void outliveEveryRetry() {
        time.advance(WINDOW.retention().plusMillis(1));
    }

    @Override
    public Mono<List<String>> members() {
        return answer(() -> members);
    }

    @Override
    public Mono<Map<TopicPartition, OffsetAndMetadata>> commits() {
        return answer(() -> commits);
    }

    @Override
    public Mono<Map<TopicPartition, Long>> endOffsets(Collection<TopicPartition> partitions) {
        return answer(() -> partitions.stream().collect(Collectors.toMap(each -> each, each -> end)));
    }

    private <T> Mono<T> answer(Supplier<T> answer) {
        return Mono.defer(() -> {
            questions++;
            return away ? Mono.error(new TimeoutException()) : Mono.just(answer.get());
        });
    }
}
