package io.smoibridge.harness.kafka;

import java.util.Map;
import org.apache.kafka.clients.admin.Admin;

/** A running Kafka, whether embedded or in a container. */
public interface Broker extends AutoCloseable {

    /** A listener that needs no credentials. */
    String bootstrapServers();

    @Override
    void close();

    /** The caller closes it. */
    default Admin admin() {
        return Admin.create(Map.of("bootstrap.servers", bootstrapServers(), "retry.backoff.ms", 20));
    }
}
