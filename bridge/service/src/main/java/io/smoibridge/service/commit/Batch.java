package io.smoibridge.service.commit;

import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.ledger.PartitionLedger;
import java.util.List;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * One contributor's share of a transaction.
 *
 * @param partition null for records that answer no request
 */
public record Batch(
        List<ProducerRecord<byte[], byte[]>> records,
        @Nullable Partition partition,
        Listener listener) {

    /** Pages never travel without an offset, even an unchanged one: only where offsets are sent does Kafka fence. */
    public record Partition(Ownership ownership, OffsetAndMetadata offset, PartitionLedger.Update ledger) {}

    /** Called on the pipeline thread. */
    public interface Listener extends Outbox.CommitListener {

        /** The transaction failed, or its fate is not known. */
        default void failed(KafkaException cause) {}
    }

    /** Returns false if its partition has gone. See {@link Ownership}. */
    boolean pin() {
        return partition == null || partition.ownership().pin();
    }

    void unpin() {
        if (partition != null) {
            partition.ownership().unpin();
        }
    }
}
