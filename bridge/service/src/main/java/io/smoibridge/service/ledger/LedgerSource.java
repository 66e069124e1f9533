package io.smoibridge.service.ledger;

import io.smoibridge.service.time.Worker;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;

/** What a takeover asks of Kafka. Each call is a step of a {@link Worker}'s task, and may block its thread. */
public interface LedgerSource {

    /** The group's offset, once no open transaction carries one for that partition. Empty if the group has none. */
    Mono<OffsetAndMetadata> stableOffset(TopicPartition requests);

    /** The first offset that retention has left. */
    Mono<Long> startOffset(TopicPartition partition);

    /** The high watermark, which lies past the pages of open transactions too. */
    Mono<Long> endOffset(TopicPartition ledger);

    /**
     * Hands over the committed pages from an offset until the end is reached. Fails with {@link CancellationException}
     * once {@code wanted} turns false.
     */
    Mono<Void> read(
            TopicPartition ledger,
            long from,
            long end,
            BooleanSupplier wanted,
            Consumer<ConsumerRecord<byte[], byte[]>> pages);

    /** The records in that range, aborted ones too. It is for a short range in which no transaction is open. */
    Mono<List<ConsumerRecord<byte[], byte[]>>> readUncommitted(TopicPartition ledger, long from, long end);

    /** Appends a record that only names the group, and gives its offset. Unlike an end, that cannot come from a deposed leader. */
    Mono<Long> mark(TopicPartition ledger, String group);
}
