package io.smoibridge.service.topics;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * What the brokers say about a topic.
 *
 * @param replicas of the partition that has fewest
 * @param writable false only where the brokers say that the bridge may not write to it
 * @param available whether every partition has a leader, and enough replicas in sync to take a record
 * @param maxRecordBytes the largest record that both the topic and the producer take
 * @param settings empty where the bridge may not read them
 */
public record TopicFacts(
        String name,
        Uuid id,
        int partitions,
        int replicas,
        boolean writable,
        boolean available,
        int maxRecordBytes,
        Map<String, String> settings) {

    /** Fails with Kafka's exception where the topic is missing or hidden. */
    public static CompletableFuture<TopicFacts> describe(Admin admin, String name) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
        return admin.describeTopics(List.of(name), new DescribeTopicsOptions().includeAuthorizedOperations(true))
                .allTopicNames()
                .toCompletionStage()
                .thenCompose(topics -> admin.describeConfigs(List.of(resource))
                        .all()
                        .toCompletionStage()
                        .thenApply(configs -> settings(requireNonNull(configs.get(resource))))
                        .exceptionallyCompose(error -> Futures.cause(error) instanceof AuthorizationException
                                ? CompletableFuture.completedStage(Map.of())
                                : CompletableFuture.failedStage(error))
                        .thenApply(settings -> of(requireNonNull(topics.get(name)), settings)))
                .toCompletableFuture();
    }

    static Map<String, String> settings(Config config) {
        return config.entries().stream()
                .filter(entry -> entry.value() != null)
                .collect(Collectors.toUnmodifiableMap(ConfigEntry::name, ConfigEntry::value));
    }

    static TopicFacts of(TopicDescription topic, Map<String, String> settings) {
        Set<AclOperation> allowed = topic.authorizedOperations();
        int replicas = topic.partitions().stream()
                .mapToInt(partition -> partition.replicas().size())
                .min()
                .orElseThrow();
        long needed = Math.min(replicas, number(settings, TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, 1));
        return new TopicFacts(
                topic.name(),
                topic.topicId(),
                topic.partitions().size(),
                replicas,
                allowed == null || allowed.contains(AclOperation.WRITE),
                topic.partitions().stream()
                        .allMatch(partition ->
                                partition.leader() != null && partition.isr().size() >= needed),
                (int) Math.min(
                        KafkaClients.MAX_RECORD_BYTES,
                        number(settings, TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Long.MAX_VALUE)),
                settings);
    }

    /** A compacted topic refuses records that have no key. */
    public boolean compacted() {
        return settings.getOrDefault(TopicConfig.CLEANUP_POLICY_CONFIG, "").contains("compact");
    }

    /** If so, a record's timestamp is the time at which it was appended. */
    public boolean isDatedByBrokers() {
        return "LogAppendTime".equals(settings.get(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG));
    }

    /** Whether the bridge may forward records to this request topic: it must write there, and know the size limit. */
    public boolean takesForwards() {
        return writable && !settings.isEmpty();
    }

    long number(String setting, long otherwise) {
        return number(settings, setting, otherwise);
    }

    private static long number(Map<String, String> settings, String setting, long otherwise) {
        String value = settings.get(setting);
        return value == null ? otherwise : Long.parseLong(value);
    }
}
