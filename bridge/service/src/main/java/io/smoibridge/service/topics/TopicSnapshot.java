package io.smoibridge.service.topics;

import java.util.Map;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** The bridge's own topics, as they were at one moment. */
public record TopicSnapshot(Map<String, TopicFacts> topics) {

    public TopicFacts get(String name) {
        TopicFacts facts = topics.get(name);
        if (facts == null) {
            throw new UnknownTopicOrPartitionException("The topic " + name + " does not exist");
        }
        return facts;
    }
}
