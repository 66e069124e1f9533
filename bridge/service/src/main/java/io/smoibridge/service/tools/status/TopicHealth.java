package io.smoibridge.service.tools.status;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.TopicsConfig;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.recovery.StartCheck;
import io.smoibridge.service.topics.TopicSetup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Judges the bridge's topics by the rules that a start applies, and by the state of their replicas. */
final class TopicHealth {
    private TopicHealth() {}

    static List<Problem> problems(Admin admin, ClusterConfig config, Path stateDir) {
        List<Problem> problems = new ArrayList<>();
        TopicsConfig shared = config.topics();
        List<String> names = Stream.concat(
                        config.routes().stream()
                                .flatMap(each -> Stream.of(each.requests(), each.ledger(), each.replies())),
                        Stream.concat(Stream.of(shared.doubts()), shared.streams()))
                .distinct()
                .toList();
        List<String> missing = new ArrayList<>();
        new TreeMap<>(admin.describeTopics(names).topicNameValues()).forEach((name, topic) -> {
            try {
                problems.addAll(ofReplicas(Futures.await(topic)));
            } catch (UnknownTopicOrPartitionException e) {
                missing.add(name);
            }
        });
        if (!missing.isEmpty()) {
            problems.add(Problem.fail("Topics are missing: " + String.join(", ", missing) + "."));
        }
        // The rules read the ledgers, which would only time out on a partition without a leader.
        if (Problem.worst(problems) != Problem.Level.FAIL || !missing.isEmpty()) {
            TopicSetup.Findings findings = new StartCheck(config, stateDir, List.of(), admin).inspect();
            findings.problems().forEach(text -> problems.add(Problem.fail(text)));
            findings.warnings().forEach(text -> problems.add(Problem.warn(text)));
        }
        return problems;
    }

    static List<Problem> ofReplicas(TopicDescription topic) {
        List<Problem> problems = new ArrayList<>();
        List<Integer> leaderless =
                numbers(topic, each -> each.leader() == null || each.leader().isEmpty());
        List<Integer> lagging =
                numbers(topic, each -> each.isr().size() < each.replicas().size());
        if (!leaderless.isEmpty()) {
            problems.add(Problem.fail(StatusFormat.partitions(topic.name(), leaderless) + ": no broker leads."));
        } else if (!lagging.isEmpty()) {
            problems.add(Problem.warn(StatusFormat.partitions(topic.name(), lagging) + ": a replica is out of sync."));
        }
        return problems;
    }

    private static List<Integer> numbers(TopicDescription topic, Predicate<TopicPartitionInfo> wanted) {
        return topic.partitions().stream()
                .filter(wanted)
                .map(TopicPartitionInfo::partition)
                .toList();
    }
}
