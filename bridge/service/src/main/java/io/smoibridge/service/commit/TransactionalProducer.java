package io.smoibridge.service.commit;

import io.smoibridge.service.time.Worker;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;

/**
 * The life of one of Kafka's transactional producers. Each call is a step of a {@link Worker}'s task and may block its
 * thread, but for {@link #close}. Failures are Kafka's own exceptions.
 */
public interface TransactionalProducer {

    /** Fences every earlier producer of this instance, and ends any transaction that one left open. */
    Mono<Void> init();

    void begin();

    /** Returns the offset and the time that the record got, which may be asked for once the transaction has committed. */
    Supplier<RecordMetadata> send(ProducerRecord<byte[], byte[]> record);

    /** Fails with {@link CommitFailedException} if the group has moved on from that generation. */
    Mono<Void> sendOffsets(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group);

    /** After a time-out the commit may have happened, and only another call of this can tell. */
    Mono<Void> commit();

    Mono<Void> abort();

    /**
     * Whether the request that ended the last transaction may have been sent twice. Under Kafka's older transaction
     * protocol, the first could still arrive and end the next transaction halfway. Only a new producer is safe from it.
     */
    boolean mayHaveStrayRequest();

    /** For any thread. Gives up whatever is under way. */
    void close();
}
