package io.smoibridge.harness.kafka;

import io.smoibridge.harness.host.Ports;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The ports and properties of a {@link BrokerCluster}'s nodes. A controller tells its clients where to find it, which
 * would lead a broker around its proxy. So it has a listener for each broker, which advertises that broker's proxy.
 */
final class ClusterSettings {
    private static final int CONTROLLER_ID = 100;

    /**
     * The loopback ports of one broker.
     *
     * @param proxy where it looks for the controller
     * @param controller the controller's listener behind that proxy
     */
    record BrokerPorts(int id, int clients, int proxy, int controller) {
        String listener() {
            return "CONTROLLER" + id;
        }
    }

    final List<BrokerPorts> brokers;
    private final Map<String, String> overrides;

    ClusterSettings(int brokers, Map<String, String> overrides) {
        this.brokers = IntStream.rangeClosed(1, brokers)
                .mapToObj(id -> new BrokerPorts(id, Ports.free(), Ports.free(), Ports.free()))
                .toList();
        this.overrides = overrides;
    }

    String bootstrapServers() {
        return brokers.stream().map(broker -> address(broker.clients())).collect(Collectors.joining(","));
    }

    /** One replica may be missing. */
    int minInSync() {
        return Math.max(1, brokers.size() - 1);
    }

    Map<String, String> controller() {
        String own = address(Ports.free());
        List<String> names = new ArrayList<>(List.of("CONTROLLER"));
        List<String> bound = new ArrayList<>(List.of("CONTROLLER://" + own));
        List<String> advertised = new ArrayList<>(bound);
        for (BrokerPorts broker : brokers) {
            names.add(broker.listener());
            bound.add(broker.listener() + "://" + address(broker.controller()));
            advertised.add(broker.listener() + "://" + address(broker.proxy()));
        }
        Map<String, String> properties = node("controller", CONTROLLER_ID, names, own);
        properties.put("listeners", String.join(",", bound));
        properties.put("advertised.listeners", String.join(",", advertised));
        return properties;
    }

    Map<String, String> broker(BrokerPorts broker) {
        Map<String, String> properties =
                node("broker", broker.id(), List.of(broker.listener()), address(broker.proxy()));
        properties.put("listeners", "PLAINTEXT://" + address(broker.clients()));
        return properties;
    }

    private Map<String, String> node(String role, int id, List<String> controllerListeners, String controller) {
        Map<String, String> properties = BrokerDefaults.properties();
        properties.put("process.roles", role);
        properties.put("node.id", String.valueOf(id));
        properties.put("log.dirs", "data");
        properties.put("controller.quorum.voters", CONTROLLER_ID + "@" + controller);
        properties.put("controller.listener.names", String.join(",", controllerListeners));
        properties.put(
                "listener.security.protocol.map",
                controllerListeners.stream()
                        .map(name -> name + ":PLAINTEXT")
                        .collect(Collectors.joining(",", "PLAINTEXT:PLAINTEXT,", "")));

        // Other topics keep Kafka's default of one replica, as on a cluster that nobody has tuned.
        String count = String.valueOf(brokers.size());
        properties.put("offsets.topic.num.partitions", count);
        properties.put("offsets.topic.replication.factor", count);
        properties.put("transaction.state.log.num.partitions", count);
        properties.put("transaction.state.log.replication.factor", count);
        properties.put("transaction.state.log.min.isr", String.valueOf(minInSync()));

        // A lost broker is noticed in seconds, but a busy machine must not get the only one fenced.
        properties.put("broker.heartbeat.interval.ms", "250");
        properties.put("broker.session.timeout.ms", brokers.size() == 1 ? "30000" : "3000");
        properties.put("replica.fetch.backoff.ms", "100");

        // After a kill, a broker reads again all that it had not flushed, which is at least each last segment.
        properties.put("log.segment.bytes", String.valueOf(8 << 20));
        properties.put("log.flush.offset.checkpoint.interval.ms", "2000");

        properties.put("num.network.threads", "1");
        properties.put("num.io.threads", "4");
        properties.putAll(overrides);
        return properties;
    }

    private static String address(int port) {
        return Ports.LOOPBACK + ":" + port;
    }
}
