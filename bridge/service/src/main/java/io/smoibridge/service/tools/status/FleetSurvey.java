package io.smoibridge.service.tools.status;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.registry.RegistryUnavailableException;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.tools.doubts.DoubtDesk;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.scan.WaitingRequests;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import io.smoibridge.service.topics.SetupException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** Asks Kafka about the group, the request topics and the doubts. A part that cannot be read becomes a problem. */
final class FleetSurvey {
    private static final Duration LONGEST_SCAN = Duration.ofSeconds(1);

    private final ClusterConfig config;
    private final Path stateDir;
    private final Admin admin;
    private final Terminal terminal;
    private final List<Problem> problems = new ArrayList<>();

    FleetSurvey(ClusterConfig config, Path stateDir, Admin admin, Terminal terminal) {
        this.config = config;
        this.stateDir = stateDir;
        this.admin = admin;
        this.terminal = terminal;
    }

    Fleet take() {
        String group = config.kafka().groupId();
        Optional<ConsumerGroupDescription> described = describe(group);
        List<Fleet.Instance> instances = described.stream()
                .flatMap(each -> each.members().stream())
                .map(FleetSurvey::instance)
                .sorted(Comparator.comparing(Fleet.Instance::host).thenComparing(Fleet.Instance::name))
                .toList();
        boolean stable =
                described.filter(each -> each.groupState() == GroupState.STABLE).isPresent();
        attempt("The topics", () -> TopicHealth.problems(admin, config, stateDir))
                .ifPresent(problems::addAll);
        Optional<Fleet.Doubts> doubts = attempt(config.topics().doubts(), this::doubts);
        Map<String, BacklogContents> contents = new LinkedHashMap<>();
        for (Route route : config.routes()) {
            BacklogContents waiting = new BacklogContents();
            if (quietly(() -> WaitingRequests.scan(config, RequestLog.read(admin, group, route), LONGEST_SCAN, waiting))
                    && waiting.count() > 0) {
                contents.put(route.requests(), waiting);
            }
        }
        // Last, so that no time passes between finding a request unanswered and judging its age.
        List<Fleet.Partition> partitions = new ArrayList<>();
        for (Route route : config.routes()) {
            attempt(route.requests(), () -> Backlogs.of(config, RequestLog.read(admin, group, route)))
                    .ifPresent(partitions::addAll);
        }
        return new Fleet(
                Instant.now(),
                group,
                !stable && !instances.isEmpty(),
                instances,
                partitions,
                contents,
                doubts.orElse(null),
                problems);
    }

    private Optional<ConsumerGroupDescription> describe(String group) {
        try {
            return Optional.ofNullable(
                    Futures.await(admin.describeConsumerGroups(List.of(group)).all())
                            .get(group));
        } catch (GroupIdNotFoundException e) {
            return Optional.empty();
        }
    }

    /** A member's name ends in what it tells the others of its formats. */
    private static Fleet.Instance instance(MemberDescription member) {
        return new Fleet.Instance(
                member.groupInstanceId().orElse(member.consumerId()).replaceFirst("(\\.k)?\\.f\\d+$", ""),
                member.host().replaceFirst("^/", ""),
                member.assignment().topicPartitions());
    }

    private Fleet.Doubts doubts() {
        List<Doubt> open = DoubtDesk.find(config, terminal, doubt -> doubt.getState() == DoubtState.OPEN);
        return new Fleet.Doubts(open.size(), open.isEmpty() ? null : open.get(0).getSentAt());
    }

    /** For a part whose failure another part reports. */
    private boolean quietly(Supplier<?> part) {
        int before = problems.size();
        boolean done = attempt("", part).isPresent();
        problems.subList(before, problems.size()).clear();
        return done;
    }

    private <T> Optional<T> attempt(String what, Supplier<T> part) {
        try {
            return Optional.of(part.get());
        } catch (KafkaException | ToolException | SetupException | LedgerException | RegistryUnavailableException e) {
            String why = e instanceof KafkaException ? KafkaErrors.explain(e, config.kafka()) : e.getMessage();
            problems.add(Problem.warn(what + " cannot be examined. " + why));
            return Optional.empty();
        }
    }
}
