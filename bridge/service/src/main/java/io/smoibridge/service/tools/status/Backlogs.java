package io.smoibridge.service.tools.status;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.forwarding.ForwardedCopies;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.scan.Stretch;
import io.smoibridge.service.tools.scan.TopicScan;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Measures each partition's backlog from its oldest unanswered request. The offsets alone would not do: a transaction's
 * marker takes one too, so an idle partition can seem to lag for good.
 */
final class Backlogs {
    /** A record's offset, and when its caller sent it. */
    private record Head(long offset, @Nullable Instant at) {}

    private Backlogs() {}

    static List<Fleet.Partition> of(ClusterConfig config, RequestLog log) {
        Map<TopicPartition, Head> unanswered =
                heads(config, log, IsolationLevel.READ_COMMITTED, RequestLog.Partition::unanswered);
        Map<TopicPartition, Head> heldBack =
                heads(config, log, IsolationLevel.READ_UNCOMMITTED, RequestLog.Partition::heldBack);
        return log.partitions().stream()
                .map(partition -> {
                    Head held = heldBack.get(partition.id());
                    Head oldest = unanswered.getOrDefault(partition.id(), held);
                    return new Fleet.Partition(
                            partition,
                            oldest == null ? 0 : partition.end() - oldest.offset(),
                            oldest == null ? null : oldest.at(),
                            held == null ? null : held.at());
                })
                .toList();
    }

    private static Map<TopicPartition, Head> heads(
            ClusterConfig config,
            RequestLog log,
            IsolationLevel isolation,
            Function<RequestLog.Partition, Stretch> part) {
        ForwardedCopies copies = new ForwardedCopies(log.ledgerId());
        return TopicScan.withReader(config, isolation, reader -> {
            Map<TopicPartition, Head> heads = new HashMap<>();
            for (RequestLog.Partition partition : log.partitions()) {
                TopicScan.read(
                        reader,
                        List.of(part.apply(partition)),
                        record -> heads.computeIfAbsent(partition.id(), first -> head(record, copies)),
                        passed -> !heads.containsKey(partition.id()));
            }
            return heads;
        });
    }

    private static Head head(ConsumerRecord<byte[], byte[]> record, ForwardedCopies copies) {
        long sent = copies.original(record).timestamp();
        return new Head(record.offset(), sent < 0 ? null : Instant.ofEpochMilli(sent));
    }
}
