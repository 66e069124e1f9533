package io.smoibridge.service.recovery;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.StalledLedgerException;
import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSetup;
import io.smoibridge.service.topics.TopicSnapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a bridge from starting on a cluster that its ledgers were not written in, or for another SMP than its group's. Its calls block. */
public record StartCheck(ClusterConfig config, Path stateDir, List<String> smpAddresses, Admin admin) {
    private static final Logger LOG = LoggerFactory.getLogger(StartCheck.class);

    /** Waits for as long as Kafka is away. Throws a {@link SetupException} if any route has a flaw. */
    public void require(TopicSnapshot topics) {
        OutageLogger outage = OutageLogger.reachingKafka(LOG, config.kafka());
        while (true) {
            try {
                List<String> refusals = refusals(topics, warning -> LOG.warn("{}", warning));
                outage.worked();
                if (!refusals.isEmpty()) {
                    throw new SetupException(String.join("\n", refusals));
                }
                return;
            } catch (RetriableException | StalledLedgerException e) {
                outage.failed(e);
                Futures.pause(Duration.ofMillis(250));
            }
        }
    }

    /** Adds what a start would find to the topics' findings. It changes nothing. */
    public TopicSetup.Findings inspect() {
        TopicSetup.Findings findings = TopicSetup.inspect(admin, config);
        if (!findings.problems().isEmpty()) {
            return findings;
        }
        List<String> warnings = new ArrayList<>(findings.warnings());
        return new TopicSetup.Findings(
                findings.missing(), refusals(new TopicSetup(admin, config).existing(), warnings::add), warnings);
    }

    private List<String> refusals(TopicSnapshot topics, Consumer<String> warnings) {
        try (KafkaCluster cluster = new KafkaCluster(config.kafka(), admin, topics);
                RecordFormats formats = RecordFormats.failingFast(config.registry())) {
            Stream<String> flaws = config.routes().stream()
                    .flatMap(route -> new LedgerOrigin(cluster, route, formats, config.window(), Time.SYSTEM, warnings)
                                    .flaw(signInStateDir(stateDir, route, topics.topics()))
                                    .map(flaw -> flaw.refusal(route.ledger()))
                                    .stream());
            Map<TopicPartition, OffsetAndMetadata> commits = Futures.await(
                    admin.listConsumerGroupOffsets(config.kafka().groupId()).partitionsToOffsetAndMetadata());
            return Stream.concat(SameSmp.refusal(config, smpAddresses, commits).stream(), flaws)
                    .toList();
        }
    }

    /** Null unless the state folder shows that the route has had another ledger. */
    public static @Nullable String signInStateDir(Path stateDir, Route route, Map<String, TopicFacts> topics) {
        TopicFacts ledger = topics.get(route.ledger());
        return LedgerCache.knowsAnother(stateDir, route.ledger(), ledger == null ? null : ledger.id())
                ? "state-dir has the cache of an earlier one (delete that folder if this Kafka is new on purpose)"
                : null;
    }
}
