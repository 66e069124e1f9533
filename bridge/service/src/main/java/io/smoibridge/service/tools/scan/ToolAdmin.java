package io.smoibridge.service.tools.scan;

import io.smoibridge.service.config.KafkaConfig;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Duration;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;

/** Lends a tool an admin client, and explains its failures in a {@link ToolException}. */
public final class ToolAdmin {
    private ToolAdmin() {}

    public static <T> T with(KafkaConfig config, Function<Admin, T> job) {
        try {
            Admin admin = new KafkaClients(config).toolAdmin();
            try {
                return job.apply(admin);
            } finally {
                admin.close(Duration.ZERO);
            }
        } catch (KafkaException e) {
            throw new ToolException(KafkaErrors.explain(e, config), e);
        }
    }
}
