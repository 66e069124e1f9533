package io.smoibridge.service.forwarding;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.reply.ReplySubject;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.TopicFacts;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** Sends one partition's requests on to their keys' homes, and takes in those sent here. Owned by the pipeline thread. */
public final class Forwarder {

    private final HomePartitioner partitioner;
    private final TopicFacts topic;
    private final ForwardingHeader header;
    private final Outbox outbox;
    private final Outbox.CommitListener count;
    private final Time time;

    public Forwarder(
            HomePartitioner partitioner,
            TopicFacts topic,
            Uuid ledgerId,
            Outbox outbox,
            BridgeMetrics metrics,
            Time time) {
        this.partitioner = partitioner;
        this.topic = topic;
        this.header = new ForwardingHeader(ledgerId);
        this.outbox = outbox;
        this.count = ownedAt -> metrics.forwarded(topic.name());
        this.time = time;
    }

    /** The record as the caller sent it. */
    public ConsumerRecord<byte[], byte[]> original(ConsumerRecord<byte[], byte[]> polled) {
        return header.open(polled);
    }

    public boolean isCopy(ConsumerRecord<byte[], byte[]> polled) {
        return header.open(polled) instanceof ForwardedRecord;
    }

    /** Whether this partition is a home of the record's key, an old one or the last. */
    public boolean isHomeOf(ConsumerRecord<byte[], byte[]> record) {
        return record instanceof ForwardedRecord || partitioner.isHomeOf(record.key());
    }

    /** Forwards the request if its home is elsewhere. {@code other} is the claim of another write with its id in this ledger. */
    public Placement place(ConsumerRecord<byte[], byte[]> record, Request request, @Nullable ClaimMetadata other) {
        if (record instanceof ForwardedRecord && partitioner.state() instanceof ForwardingState.AwaitingUpgrade) {
            // Format 1 has no place for its origin. Its sender has moved on to format 2, so this partition soon will.
            return Placement.Way.WAITS;
        }
        boolean takenEarlier = record instanceof ForwardedRecord copy && copy.idTaken();
        HomePartitioner.Hop hop = partitioner.next(record, request);
        if (hop == null) {
            return other != null || takenEarlier ? Placement.Way.ID_TAKEN : Placement.Way.HERE;
        }
        if (partitioner.state() instanceof ForwardingState.Blocked) {
            return Placement.Way.WAITS;
        }
        long now = time.millis();
        // The other write can have the same key only in an old home, or if it ran here before forwarding began. Any
        // other
        // has another key, and the luck of partitions must not decide.
        boolean taken =
                takenEarlier || (other != null && (isHomeOf(record) || partitioner.ranAnyKeyAt(other.claimedAt())));
        ProducerRecord<byte[], byte[]> copy = header.copy(record, hop, taken, now);
        if (RecordSize.of(copy.key(), copy.value(), copy.headers()) > topic.maxRecordBytes()) {
            return new Placement.Refused(ReplySubject.of(record, request.getRequestId(), request.getCommand())
                    .rejected(tooLarge(hop)));
        }
        partitioner.forwarded(now);
        outbox.add(copy);
        outbox.afterCommit(count);
        return Placement.Way.FORWARDED;
    }

    private Refusal tooLarge(HomePartitioner.Hop hop) {
        return new Refusal(
                ErrorCode.TOO_LARGE,
                "This record belongs in partition " + hop.partition() + ", and a copy of it would exceed "
                        + topic.maxRecordBytes()
                        + " bytes. An earlier record with this requestId may have run: send it again under the same id, with smaller headers.");
    }
}
