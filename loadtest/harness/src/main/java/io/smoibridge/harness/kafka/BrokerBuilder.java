package io.smoibridge.harness.kafka;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Ports;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.security.auth.SecurityProtocol;
import org.jspecify.annotations.Nullable;

/** Settings of an {@link EmbeddedBroker}. By default it listens on a free loopback port. */
public final class BrokerBuilder {
    private static final String EVERY_ADDRESS = "0.0.0.0";

    private final Path folder;
    private final Map<String, String> extra = new HashMap<>();
    private String host = Ports.LOOPBACK;
    private @Nullable String advertisedHost;
    private int port;
    private @Nullable SecurityProtocol secureProtocol;

    BrokerBuilder(Path folder) {
        this.folder = folder;
    }

    /** Port 0 takes a free one. */
    public BrokerBuilder listen(String host, int port) {
        this.host = host;
        this.port = port;
        return this;
    }

    /** The name that clients are told to connect to, where it is not the address listened on. */
    public BrokerBuilder advertise(String host) {
        advertisedHost = host;
        return this;
    }

    /**
     * Adds a loopback listener, named after its protocol, whose stores and mechanisms come from {@link #set}. The plain
     * listener stays, as {@code User:ANONYMOUS}, for making users and ACLs.
     */
    public BrokerBuilder secureListener(SecurityProtocol protocol) {
        secureProtocol = protocol;
        return this;
    }

    /** Any broker property. It overrides the defaults. */
    public BrokerBuilder set(String name, Object value) {
        extra.put(name, value.toString());
        return this;
    }

    /** Returns once the broker serves. */
    public EmbeddedBroker start() {
        int plainPort = port == 0 ? Ports.free() : port;
        Ports.requireFree(host, plainPort);
        String plain = address(advertisedHost(), plainPort);
        String controller = address(Ports.LOOPBACK, Ports.free());
        String secure = secureProtocol == null ? null : address(Ports.LOOPBACK, Ports.free());
        String others = ",CONTROLLER://" + controller + (secure == null ? "" : "," + secureProtocol + "://" + secure);

        Map<String, String> properties = BrokerDefaults.properties();
        properties.put("process.roles", "broker,controller");
        properties.put("node.id", String.valueOf(EmbeddedBroker.NODE_ID));
        properties.put("log.dirs", folder.toString());
        properties.put("listeners", "PLAINTEXT://" + address(host, plainPort) + others);
        properties.put("advertised.listeners", "PLAINTEXT://" + plain + others);
        properties.put("controller.listener.names", EmbeddedBroker.CONTROLLER);
        properties.put("controller.quorum.voters", EmbeddedBroker.NODE_ID + "@" + controller);
        properties.put(
                "listener.security.protocol.map",
                "CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_SSL:SASL_SSL,SASL_PLAINTEXT:SASL_PLAINTEXT");
        properties.put("super.users", "User:ANONYMOUS");
        // A start and a stop each take a few heartbeats, and a busy machine must not get the only node fenced.
        properties.put("broker.heartbeat.interval.ms", "200");
        properties.put("broker.session.timeout.ms", "30000");
        properties.putAll(extra);
        return EmbeddedBroker.format(folder, properties, plain, secure);
    }

    private String advertisedHost() {
        if (advertisedHost != null) {
            return advertisedHost;
        }
        if (!host.equals(EVERY_ADDRESS)) {
            return host;
        }
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            throw new HarnessException("This machine's name does not resolve. Give the name to advertise.", e);
        }
    }

    private static String address(String host, int port) {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
