package io.smoibridge.harness.kafka;

import io.smoibridge.harness.host.LoopbackProxy;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.ClusterSettings.BrokerPorts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;

/**
 * Apache Kafka in KRaft mode, as one controller and some brokers, each in a process of its own. The brokers are
 * numbered from 1, and each reaches the controller through a proxy that can be cut. For one thread.
 */
public final class BrokerCluster implements Broker {
    private static final String MIN_IN_SYNC = "min.insync.replicas";

    private final ClusterSettings settings;
    private final ClusterView view;

    /** The controller, and then the brokers. */
    private final List<NodeProcess> nodes = new ArrayList<>();

    private final List<LoopbackProxy> proxies = new ArrayList<>();

    private BrokerCluster(ClusterSettings settings) {
        this.settings = settings;
        this.view = new ClusterView(settings.bootstrapServers());
    }

    /**
     * Returns once all brokers serve.
     *
     * @param folder for the nodes' data and logs; the caller deletes it
     * @param overrides of any node's properties
     */
    public static BrokerCluster start(Path folder, KafkaVersion version, int brokers, Map<String, String> overrides) {
        BrokerCluster cluster = new BrokerCluster(new ClusterSettings(brokers, overrides));
        try {
            cluster.startNodes(folder, version);
            cluster.await(
                    "Kafka's brokers to start", () -> cluster.view.brokers().size() == brokers);
            cluster.protectOffsets();
            return cluster;
        } catch (RuntimeException e) {
            cluster.close();
            throw e;
        }
    }

    @Override
    public String bootstrapServers() {
        return settings.bootstrapServers();
    }

    public int size() {
        return settings.brokers.size();
    }

    public NodeProcess broker(int id) {
        return nodes.get(id);
    }

    public LoopbackProxy linkToController(int broker) {
        return proxies.get(broker - 1);
    }

    public ClusterView view() {
        return view;
    }

    /** With a replica on each broker, of which one may be missing. */
    public void createTopic(String name, int partitions) {
        try (Admin admin = admin()) {
            NewTopic topic = new NewTopic(name, Optional.of(partitions), Optional.of((short) size()));
            TopicMaker.ensure(admin, topic.configs(Map.of(MIN_IN_SYNC, String.valueOf(settings.minInSync()))));
        }
    }

    /** Until the controller has given up on the broker, and so has moved its partitions' leadership. */
    public void awaitLossOf(int broker) {
        await("Kafka to notice the loss of broker " + broker, () -> {
            // A client stays with one broker, and the one that is cut off never learns of its own loss.
            try (ClusterView fresh = new ClusterView(bootstrapServers())) {
                List<Integer> left = fresh.brokers();
                return !left.isEmpty() && !left.contains(broker);
            }
        });
    }

    /** Until every replica is in sync, and each broker leads its own share of the partitions again. */
    public void awaitWhole() {
        await("Kafka's replicas to be in sync", () -> view.restoreLeaders() && view.isInSync(size()));
    }

    /** Fails at once if a node that should be running has ended. */
    public void await(String what, BooleanSupplier condition) {
        Waits.until(what, () -> {
            nodes.forEach(NodeProcess::requireNoCrash);
            return condition.getAsBoolean();
        });
    }

    @Override
    public void close() {
        view.close();
        nodes.forEach(NodeProcess::close);
        proxies.forEach(LoopbackProxy::close);
    }

    private void startNodes(Path folder, KafkaVersion version) {
        nodes.add(new NodeProcess(folder.resolve("controller"), version, settings.controller()));
        for (BrokerPorts broker : settings.brokers) {
            proxies.add(LoopbackProxy.start(broker.proxy(), broker.controller()));
            nodes.add(new NodeProcess(folder.resolve("broker-" + broker.id()), version, settings.broker(broker)));
        }
        String clusterId = Uuid.randomUuid().toString();
        for (NodeProcess node : nodes) {
            node.format(clusterId);
            node.start();
        }
    }

    /** No broker property sets the offsets topic's minimum alone. Kafka creates it when a group is first looked up. */
    private void protectOffsets() {
        ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, "__consumer_offsets");
        ConfigEntry minimum = new ConfigEntry(MIN_IN_SYNC, String.valueOf(settings.minInSync()));
        try (Admin admin = admin()) {
            Waits.result(
                    "the offsets topic", admin.listConsumerGroupOffsets("none").all());
            Waits.result(
                    "the offsets topic's settings",
                    admin.incrementalAlterConfigs(
                                    Map.of(topic, List.of(new AlterConfigOp(minimum, AlterConfigOp.OpType.SET))))
                            .all());
        }
    }
}
