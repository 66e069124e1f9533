package io.smoibridge.service.recovery;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.ledger.OwnerNote;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Keeps an instance that names another SMP out of the group. It would answer its share of the requests from that one. */
final class SameSmp {
    private SameSmp() {}

    /** Why the instance must not start, if the group's commits name an SMP with none of its addresses. A tool may have none. */
    static Optional<String> refusal(
            ClusterConfig config, List<String> own, Map<TopicPartition, OffsetAndMetadata> commits) {
        return commits.entrySet().stream()
                .filter(commit -> config.route(commit.getKey().topic()).isPresent())
                .flatMap(commit -> OwnerNote.parse(commit.getValue()).stream())
                .map(OwnerNote::smp)
                .filter(theirs -> !own.isEmpty() && Collections.disjoint(theirs, own))
                .findFirst()
                .map(theirs -> "The group " + config.kafka().groupId() + " sends its requests to the SMP at "
                        + String.join(", ", theirs)
                        + ", and this instance names only " + String.join(", ", own)
                        + ". For another SMP, such as a test system,"
                        + " use another kafka.group.id and other topics. If it is the same SMP at a new address, add"
                        + " \"other-addresses: ['" + theirs.get(0) + "']\" under smp.");
    }
}
