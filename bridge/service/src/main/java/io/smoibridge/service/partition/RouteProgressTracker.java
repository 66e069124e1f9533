package io.smoibridge.service.partition;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.request.forward.RouteProgress;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;

/**
 * Follows one route's commits after it has grown, to tell when requests may skip their keys' old homes. Owned by the
 * pipeline thread.
 */
final class RouteProgressTracker {

    private final GroupSource group;
    private final String topic;

    /** The end of each partition, taken after this round began. */
    private Map<TopicPartition, Long> roundEnds = Map.of();

    private int round;

    RouteProgressTracker(GroupSource group, String topic) {
        this.group = group;
        this.topic = topic;
    }

    /** Tells the observer nothing unless the last commit of each partition shows that count. Looks must not overlap. */
    Mono<?> look(int count, Consumer<RouteProgress> observer) {
        List<TopicPartition> partitions = IntStream.range(0, count)
                .mapToObj(number -> new TopicPartition(topic, number))
                .toList();
        return group.commits().flatMap(commits -> {
            List<Homes> known = partitions.stream()
                    .flatMap(partition ->
                            CommitMetadata.parse(commits.get(partition)).map(CommitMetadata::homes).stream())
                    .filter(homes -> homes.latest() == count)
                    .toList();
            if (known.size() < count) {
                return Mono.empty();
            }
            if (roundEnds.size() == count && partitions.stream().allMatch(each -> isPassed(each, commits))) {
                round++;
                roundEnds = Map.of();
            }
            observer.accept(new RouteProgress(
                    count,
                    known.stream().mapToLong(Homes::since).max().orElseThrow(),
                    known.stream().flatMap(homes -> homes.counts().stream()).collect(Collectors.toSet()),
                    round));
            return roundEnds.size() == count
                    ? Mono.empty()
                    : group.endOffsets(partitions).doOnNext(ends -> roundEnds = ends);
        });
    }

    private boolean isPassed(TopicPartition partition, Map<TopicPartition, OffsetAndMetadata> commits) {
        return requireNonNull(commits.get(partition)).offset() >= requireNonNull(roundEnds.get(partition));
    }
}
