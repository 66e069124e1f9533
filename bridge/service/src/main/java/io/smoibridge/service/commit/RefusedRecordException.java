package io.smoibridge.service.commit;

import org.apache.kafka.common.KafkaException;

/** A transaction failed because one topic would not take a record. */
public final class RefusedRecordException extends KafkaException {

    private final String topic;

    RefusedRecordException(String topic, Throwable cause) {
        super(topic + " refused a record", cause);
        this.topic = topic;
    }

    public String topic() {
        return topic;
    }
}
