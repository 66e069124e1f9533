package io.smoibridge.service.tools.check;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.kafka.BootstrapWait;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.recovery.StartCheck;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.terminal.ToolException;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicSetup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** Reaches the brokers, then judges the topics by the rules that a start applies. */
record KafkaCheck(ClusterConfig config, Catalogue catalogue, CheckReport report) {
    /** Returns how many members the group has, or 0 if Kafka does not tell. */
    int run(Path stateDir, List<String> smpAddresses) throws InterruptedException {
        KafkaClients kafka = new KafkaClients(config.kafka());
        try {
            Admin admin = kafka.toolAdmin();
            try {
                int brokers = admin.describeCluster().nodes().get().size();
                report.ok("Kafka", "connected to " + config.kafka().bootstrapServers() + ", brokers: " + brokers);
                topics(new StartCheck(config, stateDir, smpAddresses, admin).inspect());
                Set<String> existing = Futures.await(admin.listTopics().names());
                int members = members(admin);
                config.routes().stream()
                        .filter(route -> existing.contains(route.requests()))
                        .forEach(route ->
                                backlog(RequestLog.read(admin, config.kafka().groupId(), route), members));
                return members;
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
        } catch (SetupException | LedgerException | ToolException e) {
            report.fail("topics", String.valueOf(e.getMessage()));
        }
        return 0;
    }

    private int members(Admin admin) {
        String group = config.kafka().groupId();
        try {
            return requireNonNull(Futures.await(
                                    admin.describeConsumerGroups(List.of(group)).all())
                            .get(group))
                    .members()
                    .size();
        } catch (GroupIdNotFoundException e) {
            return 0;
        }
    }

    private void backlog(RequestLog log, int members) {
        WaitingWrites waiting = WaitingWrites.count(config, catalogue, log);
        String topic = log.route().requests();
        if (waiting.isNone()) {
            report.ok("backlog", "no write waits in " + topic);
        } else if (members > 0) {
            report.ok("backlog", waiting.describe(topic));
        } else {
            report.warn(
                    "backlog",
                    waiting.describe(topic)
                            + " A start sends those that are younger than dedup-window, unless paused is true.");
        }
    }

    private void topics(TopicSetup.Findings findings) {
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
