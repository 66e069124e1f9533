package io.smoibridge.service.topics;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.OutageLogger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Notices when one of the bridge's topics is deleted, made anew or given more partitions, when the rights to forward to
 * a request topic come or go, and when Kafka is away.
 */
public final class TopicWatch {

    private record Shape(Uuid id, int partitions) {}

    private static final Logger LOG = LoggerFactory.getLogger(TopicWatch.class);
    private static final int PATIENCE_MILLIS = 5_000;

    private final OutageLogger outage;
    private final Admin admin;
    private final Set<String> names;
    private final Map<String, Boolean> takesForwards = new ConcurrentHashMap<>();
    private volatile Map<String, Shape> last = new HashMap<>();

    public TopicWatch(Admin admin, ClusterConfig config, TopicSnapshot snapshot) {
        this.outage = OutageLogger.reachingKafka(LOG, config.kafka());
        this.admin = admin;
        this.names = snapshot.topics().keySet();
        snapshot.topics().forEach((name, topic) -> last.put(name, new Shape(topic.id(), topic.partitions())));
        for (Route route : config.routes()) {
            takesForwards.put(route.requests(), snapshot.get(route.requests()).takesForwards());
        }
    }

    /** Emits whether anything has changed since the last look. Looks must not overlap. */
    public Mono<Boolean> look() {
        return Flux.defer(() -> Flux.fromIterable(admin.describeTopics(
                                names,
                                new DescribeTopicsOptions()
                                        .includeAuthorizedOperations(true)
                                        .timeoutMs(PATIENCE_MILLIS))
                        .topicNameValues()
                        .values()))
                .flatMap(topic -> Futures.mono(topic).onErrorComplete(UnknownTopicOrPartitionException.class))
                .collectList()
                .map(this::compare)
                .doOnError(outage::failed)
                .onErrorReturn(false);
    }

    private boolean compare(List<TopicDescription> topics) {
        outage.worked();
        boolean changed = shapesChanged(topics);
        for (TopicDescription topic : topics) {
            changed |= rightsChanged(topic);
        }
        return changed;
    }

    private boolean rightsChanged(TopicDescription topic) {
        Set<AclOperation> allowed = topic.authorizedOperations();
        if (allowed == null) {
            return false;
        }
        boolean now = allowed.contains(AclOperation.WRITE) && allowed.contains(AclOperation.DESCRIBE_CONFIGS);
        boolean changed = takesForwards.replace(topic.name(), !now, now);
        if (changed) {
            LOG.info("The bridge {} Write and DescribeConfigs on {}", now ? "now has" : "no longer has", topic.name());
        }
        return changed;
    }

    private boolean shapesChanged(List<TopicDescription> topics) {
        Map<String, Shape> now = new HashMap<>();
        topics.forEach(topic -> now.put(
                topic.name(), new Shape(topic.topicId(), topic.partitions().size())));
        List<String> changed = names.stream()
                .filter(name -> !Objects.equals(last.get(name), now.get(name)))
                .toList();
        last = now;
        if (!changed.isEmpty()) {
            LOG.warn("These topics were deleted, made anew or given more partitions: {}", changed);
        }
        return !changed.isEmpty();
    }

    public Optional<String> problem() {
        return outage.problem();
    }
}
