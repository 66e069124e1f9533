package io.smoibridge.service.tools.check;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.kafka.BootstrapWait;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.recovery.StartCheck;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicSetup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;

/** Reaches the brokers, then judges the topics by the rules that a start applies. */
final class KafkaCheck {
    private KafkaCheck() {}

    static void run(ClusterConfig config, Path stateDir, CheckReport report) throws InterruptedException {
        KafkaClients kafka = new KafkaClients(config.kafka());
        try {
            Admin admin = kafka.toolAdmin();
            try {
                int brokers = admin.describeCluster().nodes().get().size();
                report.ok("Kafka", "connected to " + config.kafka().bootstrapServers() + ", brokers: " + brokers);
                topics(new StartCheck(config, stateDir, admin).inspect(), config, report);
            } finally {
                admin.close(Duration.ZERO);
            }
        } catch (KafkaException | ExecutionException e) {
            report.fail(
                    "Kafka",
                    BootstrapWait.isUnresolved(e)
                            ? "No name in " + config.kafka().bootstrapServers()
                                    + " resolves. Check kafka.bootstrap.servers and DNS."
                            : KafkaErrors.explain(e, config.kafka()));
        } catch (SetupException | LedgerException e) {
            report.fail("topics", String.valueOf(e.getMessage()));
        }
    }

    private static void topics(TopicSetup.Findings findings, ClusterConfig config, CheckReport report) {
        for (String topic : findings.missing()) {
            if (config.topics().create()) {
                report.ok("topics", "the start will create " + topic);
            } else {
                report.fail("topics", "topics.create is off, so create " + topic);
            }
        }
        findings.warnings().forEach(warning -> report.warn("topics", warning));
        findings.problems().forEach(problem -> report.fail("topics", problem));
        if (findings.missing().isEmpty() && findings.problems().isEmpty()) {
            report.ok("topics", "all are there, with settings that keep the promises");
        }
    }
}
