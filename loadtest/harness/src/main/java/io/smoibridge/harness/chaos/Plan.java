package io.smoibridge.harness.chaos;

import io.smoibridge.harness.kafka.KafkaVersion;
import io.smoibridge.harness.stack.Partitioner;
import java.util.Set;
import org.apache.kafka.clients.consumer.GroupProtocol;

/**
 * The bridges, the brokers and the load of a chaos run or an upgrade.
 *
 * @param seed fixes the requests, the faults and their victims, but not their timing
 * @param rate requests a second
 * @param settle whether the bridges must settle their doubts from the SMP's log
 */
public record Plan(
        long seed,
        int instances,
        int rate,
        GroupProtocol protocol,
        Set<Partitioner> partitioners,
        int brokers,
        KafkaVersion kafka,
        Keep keep,
        boolean settle) {

    public Plan settling() {
        return new Plan(seed, instances, rate, protocol, partitioners, brokers, kafka, keep, true);
    }

    /** Which runs leave their folder behind. */
    public enum Keep {
        FAILED,
        ALL,
        NONE
    }
}
