package io.smoibridge.service.topics;

import io.smoibridge.service.config.TopicsConfig;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.topics.TopicPlan.Defaults;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds out by dry runs how the cluster will take the missing topics, and makes them. Its calls block. */
final class TopicCreator {

    /** @param refusal Kafka's reason, where it would take the topic in no form */
    record Proposal(NewTopic topic, @Nullable String refusal) {}

    private static final Logger LOG = LoggerFactory.getLogger(TopicCreator.class);

    private final Admin admin;
    private final TopicsConfig config;
    private final int brokers;

    TopicCreator(Admin admin, TopicsConfig config, int brokers) {
        this.admin = admin;
        this.config = config;
        this.brokers = brokers;
    }

    /** Changes nothing. */
    List<Proposal> propose(List<TopicPlan> missing) {
        Defaults defaults = config.create() ? defaults(missing) : Defaults.STOCK;
        return missing.stream()
                .map(plan -> plan.requests(config.replicationFactor(), brokers, defaults))
                .map(requests -> config.create() ? firstAccepted(requests) : new Proposal(requests.get(0), null))
                .toList();
    }

    /** Makes none unless the dry runs of all have passed. */
    void create(List<TopicPlan> missing) {
        if (missing.isEmpty()) {
            return;
        }
        List<Proposal> proposals = propose(missing);
        List<NewTopic> topics = proposals.stream().map(Proposal::topic).toList();
        String mend =
                "Create them:\n  " + topics.stream().map(TopicPlan::describe).collect(Collectors.joining("\n  "));
        if (!config.create()) {
            throw new SetupException("Topics are missing, and topics.create is off. " + mend);
        }
        proposals.forEach(proposal -> stopIfRefused(proposal.topic().name(), proposal.refusal(), mend));
        admin.createTopics(topics).values().forEach((name, created) -> {
            stopIfRefused(name, refusal(created), mend);
            if (!created.isCompletedExceptionally()) {
                LOG.info("Created the topic {}", name);
            }
        });
    }

    private static void stopIfRefused(String topic, @Nullable String refusal, String mend) {
        if (refusal != null) {
            throw new SetupException(
                    "Topics are missing, and Kafka refuses to make " + topic + ": " + refusal + ". " + mend);
        }
    }

    private Proposal firstAccepted(List<NewTopic> requests) {
        String refusal = null;
        for (NewTopic request : requests) {
            refusal = refusal(dryRun(request).all());
            if (refusal == null) {
                return new Proposal(request, null);
            }
        }
        // The last request asks least, so its refusal names what the bridge cannot do without.
        return new Proposal(requests.get(0), refusal);
    }

    /** Kafka tells them only for a topic that it would make, and whose settings the bridge may read. */
    private Defaults defaults(List<TopicPlan> missing) {
        // A policy may refuse the cluster's own number of replicas.
        for (short replicas : new short[] {config.replicationFactor(), TopicPlan.SAFE_REPLICAS}) {
            boolean hidden = false;
            for (TopicPlan plan : missing) {
                CreateTopicsResult result = dryRun(plan.request(replicas, Map.of()));
                try {
                    int given = Futures.await(result.replicationFactor(plan.name()));
                    return new Defaults(
                            replicas > 0 ? Defaults.STOCK.replicas() : given,
                            TopicFacts.settings(Futures.await(result.config(plan.name()))));
                } catch (RetriableException e) {
                    throw e;
                } catch (ApiException e) {
                    LOG.debug("Kafka does not tell its defaults for {}: {}", plan.name(), KafkaErrors.describe(e));
                    hidden |= !result.all().isCompletedExceptionally();
                }
            }
            if (hidden) {
                return Defaults.HIDDEN;
            }
        }
        return Defaults.STOCK;
    }

    private CreateTopicsResult dryRun(NewTopic topic) {
        return admin.createTopics(List.of(topic), new CreateTopicsOptions().validateOnly(true));
    }

    private static @Nullable String refusal(Future<Void> creation) {
        try {
            Futures.await(creation);
            return null;
        } catch (TopicExistsException madeByAnotherInstance) {
            return null;
        } catch (RetriableException e) {
            throw e;
        } catch (ApiException e) {
            return KafkaErrors.describe(e);
        }
    }
}
