package io.smoibridge.service.request.forward;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.request.reply.ErrorCode;
import io.smoibridge.service.request.reply.FinalReply;
import io.smoibridge.service.request.reply.Refusal;
import io.smoibridge.service.request.reply.ReplySubject;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.TopicFacts;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Sends one partition's requests on to their keys' homes, and takes in those sent here. Owned by the pipeline thread. */
public final class Forwarder {

    private final HomeRouter router;
    private final TopicFacts topic;
    private final ForwardingHeader header;
    private final Outbox outbox;
    private final Outbox.CommitListener count;
    private final Time time;

    public Forwarder(
            HomeRouter router, TopicFacts topic, Uuid ledgerId, Outbox outbox, BridgeMetrics metrics, Time time) {
        this.router = router;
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

    /**
     * Returns null if the request is to run here. Otherwise the mono is empty once its copy is staged, which is all the
     * answer that this partition owes it. A request that must wait does so until the partition is next restored.
     */
    public @Nullable Mono<FinalReply> forward(ConsumerRecord<byte[], byte[]> record, Request request) {
        if (record instanceof ForwardedRecord && router.state() instanceof ForwardingState.AwaitingUpgrade) {
            // Format 1 has no place for its origin. Its sender has moved on to format 2, so this partition soon will.
            return Mono.never();
        }
        HomeRouter.Hop hop = router.next(record, request);
        if (hop == null) {
            return null;
        }
        if (router.state() instanceof ForwardingState.Blocked) {
            return Mono.never();
        }
        long now = time.millis();
        ProducerRecord<byte[], byte[]> copy = header.copy(record, hop.partition(), hop.count(), now);
        if (RecordSize.of(copy.key(), copy.value(), copy.headers()) > topic.maxRecordBytes()) {
            return Mono.just(FinalReply.of(ReplySubject.of(record, request.getRequestId(), request.getCommand())
                    .rejected(tooLarge(hop))));
        }
        router.forwarded(now);
        outbox.add(copy);
        outbox.afterCommit(count);
        return Mono.empty();
    }

    private Refusal tooLarge(HomeRouter.Hop hop) {
        return new Refusal(
                ErrorCode.TOO_LARGE,
                "This record belongs in partition " + hop.partition() + ", and a copy of it would exceed "
                        + topic.maxRecordBytes()
                        + " bytes. An earlier record with this requestId may have run: send it again under the same id, with smaller headers.");
    }
}
