package io.smoibridge.service.topics;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.BootstrapWait;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.ledger.LedgerOwner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks the bridge's topics, and makes those that are missing where it may. Its calls block. */
public final class TopicSetup {

    /** Each missing topic comes with the partitions and settings that it needs. */
    public record Findings(List<String> missing, List<String> problems, List<String> warnings) {}

    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);

    /** Brokers learn of a new topic a moment after it is made. */
    private static final Duration SETTLING = Duration.ofMillis(50);

    private static final int MOST_LOOKS = 200;

    private final Admin admin;
    private final ClusterConfig config;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    public TopicSetup(Admin admin, ClusterConfig config) {
        this.admin = admin;
        this.config = config;
    }

    /** Says what a start would find, and changes nothing. */
    public static Findings inspect(Admin admin, ClusterConfig config) {
        TopicSurvey survey = new TopicSurvey(admin, config);
        KafkaClients clients = new KafkaClients(config.kafka());
        for (Route route : config.routes()) {
            if (survey.found.containsKey(route.ledger())) {
                ownerProblem(config, route, LedgerOwner.read(clients, route.ledger()))
                        .ifPresent(survey.problems::add);
            }
        }
        List<String> missing = new ArrayList<>();
        for (TopicCreator.Proposal proposal : creator(admin, config, survey)
                .propose(survey.missing.stream()
                        .filter(plan -> !survey.lostLedgers.containsKey(plan.name()))
                        .toList())) {
            String topic = TopicPlan.describe(proposal.topic());
            if (proposal.refusal() == null) {
                missing.add(topic);
            } else {
                survey.problems.add("Kafka would refuse to make "
                        + proposal.topic().name() + ": " + proposal.refusal() + ". Create " + topic);
            }
        }
        return new Findings(missing, survey.refusals(), survey.warnings);
    }

    private static TopicCreator creator(Admin admin, ClusterConfig config, TopicSurvey survey) {
        return new TopicCreator(admin, config.topics(), survey.brokers);
    }

    /** For the start: waits for Kafka, makes every missing topic, and takes the ledgers for this group. */
    public TopicSnapshot prepare(KafkaClients clients) {
        OutageLogger outage = OutageLogger.reachingKafka(LOG, config.kafka());
        while (true) {
            try {
                TopicSnapshot snapshot = ensure(Set.of(), TopicSurvey::refusals);
                claimLedgers(clients);
                outage.worked();
                return snapshot;
            } catch (AuthenticationException | AuthorizationException e) {
                throw new SetupException(
                        "Kafka refuses the bridge: " + KafkaErrors.describe(e)
                                + ". Check the credentials, and the ACLs in docs/topics.md.",
                        e);
            } catch (RetriableException e) {
                outage.failed(e);
                Futures.pause(Duration.ofMillis(250));
            }
        }
    }

    private void claimLedgers(KafkaClients clients) {
        for (Route route : config.routes()) {
            String owner = BootstrapWait.untilResolved(
                    config.kafka(),
                    () -> LedgerOwner.claim(
                            clients, route.ledger(), config.kafka().groupId()));
            ownerProblem(config, route, owner).ifPresent(problem -> {
                throw new SetupException(problem);
            });
        }
    }

    /** For a running bridge. A request topic that is gone is left to whoever deleted it, who may be making it anew. */
    public TopicSnapshot refresh() {
        return ensure(config.routes().stream().map(Route::requests).collect(Collectors.toSet()), TopicSurvey::refusals);
    }

    /** For a recovery: makes every missing topic, a ledger that was lost too. */
    public TopicSnapshot prepareForRecovery(KafkaClients clients) {
        TopicSnapshot snapshot = ensure(Set.of(), survey -> survey.problems);
        claimLedgers(clients);
        return snapshot;
    }

    /** The bridge's topics that exist. It changes nothing. */
    public TopicSnapshot existing() {
        return new TopicSnapshot(Map.copyOf(new TopicSurvey(admin, config).found));
    }

    private TopicSnapshot ensure(Set<String> leftAlone, Function<TopicSurvey, List<String>> obstacles) {
        for (int look = 0; look < MOST_LOOKS; look++) {
            TopicSurvey survey = new TopicSurvey(admin, config);
            List<String> refusals = obstacles.apply(survey);
            if (!refusals.isEmpty()) {
                throw new SetupException(String.join("\n", refusals));
            }
            warned.retainAll(survey.warnings);
            survey.warnings.stream().filter(warned::add).forEach(warning -> LOG.warn("{}", warning));
            survey.missing.removeIf(topic -> leftAlone.contains(topic.name()));
            if (survey.missing.isEmpty() && survey.ledgersToGrow.isEmpty()) {
                return new TopicSnapshot(Map.copyOf(survey.found));
            }
            creator(admin, config, survey).create(survey.missing);
            survey.ledgersToGrow.forEach(this::grow);
            Futures.pause(SETTLING);
        }
        throw new TimeoutException("Topics that were created do not show up");
    }

    private void grow(String ledger, int partitions) {
        String mend = " Give it " + partitions + " partitions, as its request topic has.";
        if (!config.topics().create()) {
            throw new SetupException(ledger + " has too few partitions, and topics.create is off." + mend);
        }
        try {
            Futures.await(admin.createPartitions(Map.of(ledger, NewPartitions.increaseTo(partitions)))
                    .all());
        } catch (InvalidPartitionsException e) {
            LOG.debug("Another instance grew {}", ledger);
        } catch (RetriableException e) {
            throw e;
        } catch (ApiException e) {
            throw new SetupException(
                    ledger + " has too few partitions, and Kafka refuses to add more: " + KafkaErrors.describe(e) + "."
                            + mend,
                    e);
        }
    }

    private static Optional<String> ownerProblem(ClusterConfig config, Route route, @Nullable String owner) {
        return Optional.ofNullable(owner)
                .filter(group -> !group.equals(config.kafka().groupId()))
                .map(group -> route.ledger() + " belongs to the group '" + group
                        + "', and two groups would each run every write. Set kafka.group.id to '" + group + "'.");
    }
}
