package io.smoibridge.service.topics;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;

/** A topic that is missing, and the ways in which the bridge may ask for it. */
record TopicPlan(String name, int partitions, Map<String, String> settings) {

    /** What the cluster gives a topic for which nothing is chosen. */
    record Defaults(int replicas, Map<String, String> settings) {

        /** Kafka's own, for a cluster that cannot be asked. */
        static final Defaults STOCK = new Defaults(
                1,
                Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG, "delete",
                        TopicConfig.RETENTION_BYTES_CONFIG, "-1",
                        TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false"));

        /** Taken to be safe, since what the bridge chose in their place might be weaker. */
        static final Defaults HIDDEN = new Defaults(
                SAFE_REPLICAS, Map.of(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, Integer.toString(SAFE_MIN_IN_SYNC)));

        int minInSync() {
            return Integer.parseInt(settings.getOrDefault(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, "1"));
        }
    }

    /** With two of three replicas in sync, the loss of a broker costs neither records nor service. */
    static final short SAFE_REPLICAS = 3;

    static final int SAFE_MIN_IN_SYNC = 2;

    /**
     * The best request first, and then those that ask less of a cluster's policy. The first spells out even the settings
     * that equal the defaults: those are the controller's, and a broker may have others.
     *
     * @param chosenReplicas negative where the user chose none
     */
    List<NewTopic> requests(short chosenReplicas, int brokers, Defaults defaults) {
        boolean raise = chosenReplicas < 0 && brokers >= SAFE_REPLICAS && defaults.replicas() < SAFE_REPLICAS;
        short asked = raise ? SAFE_REPLICAS : chosenReplicas;
        int replicas = asked > 0 ? asked : defaults.replicas();

        Map<String, String> durable = new TreeMap<>(settings);
        if (replicas >= SAFE_REPLICAS && defaults.minInSync() < SAFE_MIN_IN_SYNC) {
            durable.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, Integer.toString(SAFE_MIN_IN_SYNC));
        }
        return Stream.of(durable, differing(durable, defaults), settings, differing(settings, defaults))
                .distinct()
                .map(some -> request(asked, some))
                .toList();
    }

    NewTopic request(short replicas, Map<String, String> some) {
        return new NewTopic(name, Optional.of(partitions), Optional.of(replicas).filter(n -> n > 0))
                .configs(new TreeMap<>(some));
    }

    private static Map<String, String> differing(Map<String, String> wanted, Defaults defaults) {
        Map<String, String> differing = new TreeMap<>(wanted);
        differing.entrySet().removeAll(defaults.settings().entrySet());
        return differing;
    }

    /** In the words of {@code kafka-topics --create}. */
    static String describe(NewTopic topic) {
        StringBuilder text =
                new StringBuilder(topic.name()).append(" --partitions ").append(topic.numPartitions());
        if (topic.replicationFactor() > 0) {
            text.append(" --replication-factor ").append(topic.replicationFactor());
        }
        topic.configs()
                .forEach((key, value) ->
                        text.append(" --config ").append(key).append('=').append(value));
        return text.toString();
    }
}
