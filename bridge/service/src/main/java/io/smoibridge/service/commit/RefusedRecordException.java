package io.smoibridge.service.commit;

import java.util.Set;
import org.apache.kafka.common.KafkaException;

/** A transaction failed because these topics would not take a record. */
public final class RefusedRecordException extends KafkaException {

    private final Set<String> topics;

    RefusedRecordException(Set<String> topics, Throwable cause) {
        super(String.join(", ", topics) + " refused a record", cause);
        this.topics = Set.copyOf(topics);
    }

    public Set<String> topics() {
        return topics;
    }
}
