package io.smoibridge.service.topics;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.config.TopicsConfig;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Flaw;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** One look at the bridge's topics and its group's commits: what is there, what is to be made, and what is wrong. */
final class TopicSurvey {

    final Map<String, TopicFacts> found = new HashMap<>();
    final List<TopicPlan> missing = new ArrayList<>();
    final Map<String, Integer> ledgersToGrow = new HashMap<>();
    final List<String> problems = new ArrayList<>();

    /** By the ledger's name. A start must not make such a ledger anew, and a recovery may. */
    final Map<String, Flaw> lostLedgers = new LinkedHashMap<>();

    final List<String> warnings = new ArrayList<>();
    final int brokers;

    private final ClusterConfig config;
    private final DedupWindow window;
    private final TopicRules rules;

    TopicSurvey(Admin admin, ClusterConfig config) {
        this.config = config;
        this.window = config.window();
        this.brokers = Futures.await(admin.describeCluster().nodes()).size();
        this.rules = new TopicRules(window, brokers, problems, warnings);

        // Commits first: a ledger that another instance makes in between is then seen, and not taken for deleted.
        Map<TopicPartition, OffsetAndMetadata> commits = Futures.await(
                admin.listConsumerGroupOffsets(config.kafka().groupId()).partitionsToOffsetAndMetadata());
        describe(admin);
        TopicRules.requireIds(topicIds(admin));

        TopicsConfig topics = config.topics();
        for (Route route : config.routes()) {
            checkRoute(route, metadataOf(commits, route.requests()));
        }
        Stream.concat(config.routes().stream().map(Route::replies), topics.streams())
                .distinct()
                .forEach(name -> require(name, topics.partitions(), TopicRules.STREAM_SETTINGS, rules::checkStream));
        require(topics.doubts(), 1, Map.of("cleanup.policy", "compact"), rules::checkDoubts);
    }

    /** All that keeps a bridge from starting. */
    List<String> refusals() {
        List<String> refusals = new ArrayList<>(problems);
        lostLedgers.forEach((ledger, flaw) -> refusals.add(flaw.refusal(ledger)));
        return refusals;
    }

    private static Set<String> topicNames(ClusterConfig config) {
        TopicsConfig topics = config.topics();
        Set<String> names = new LinkedHashSet<>(topics.streams().toList());
        names.add(topics.doubts());
        config.routes().forEach(route -> names.addAll(List.of(route.requests(), route.replies(), route.ledger())));
        return names;
    }

    private void describe(Admin admin) {
        Map<String, Future<TopicFacts>> asked = new LinkedHashMap<>();
        topicNames(config).forEach(name -> asked.put(name, TopicFacts.describe(admin, name)));
        asked.forEach((name, answer) -> {
            try {
                found.put(name, Futures.await(answer));
            } catch (UnknownTopicOrPartitionException absent) {
                // The rules list it as missing.
            } catch (AuthorizationException e) {
                throw new SetupException(
                        "The bridge may not see the topic " + name + ". Allow it Describe on that topic.", e);
            }
        });
    }

    /** Before the first start, other topics show whether the brokers give ids. */
    private Stream<Uuid> topicIds(Admin admin) {
        return found.isEmpty()
                ? Futures.await(admin.listTopics(new ListTopicsOptions().listInternal(true))
                                .listings())
                        .stream()
                        .map(TopicListing::topicId)
                : found.values().stream().map(TopicFacts::id);
    }

    private static List<String> metadataOf(Map<TopicPartition, OffsetAndMetadata> commits, String topic) {
        return commits.entrySet().stream()
                .filter(commit -> commit.getKey().topic().equals(topic) && commit.getValue() != null)
                .map(commit -> commit.getValue().metadata())
                .toList();
    }

    private void checkRoute(Route route, List<String> commits) {
        TopicFacts requests = found.get(route.requests());
        TopicFacts ledger = found.get(route.ledger());
        TopicFacts model = requests != null ? requests : ledger;
        int partitions = model != null ? model.partitions() : config.topics().partitions();
        require(route.requests(), partitions, TopicRules.STREAM_SETTINGS, rules::checkRequests);

        boolean lost = ledger == null
                ? !commits.stream().allMatch(CommitMetadata::isForeign)
                : commits.stream().anyMatch(commit -> CommitMetadata.namesAnotherLedger(commit, ledger.id()));
        if (lost) {
            lostLedgers.put(route.ledger(), ledger == null ? Flaw.MISSING : Flaw.REPLACED);
        }
        if (commits.stream().anyMatch(CommitMetadata::isForeign)) {
            warnings.add("Another program has committed offsets for " + route.requests()
                    + " in this group. The ledger knows nothing of the writes that it ran.");
        }
        require(route.ledger(), partitions, TopicRules.ledgerSettings(window), rules::checkLedger);
        if (requests != null && ledger != null) {
            rules.checkPartitions(requests, ledger);
            if (ledger.partitions() < partitions) {
                ledgersToGrow.put(route.ledger(), partitions);
                warnings.add(
                        route.requests() + " has grown from " + ledger.partitions() + " to " + partitions
                                + " partitions. Keys have moved. A retry finds its first try only if the bridge was forwarding before.");
            }
        }
    }

    private void require(String name, int partitions, Map<String, String> settings, Consumer<TopicFacts> check) {
        TopicFacts topic = found.get(name);
        if (topic != null) {
            check.accept(topic);
        } else {
            missing.add(new TopicPlan(name, partitions, settings));
        }
    }
}
