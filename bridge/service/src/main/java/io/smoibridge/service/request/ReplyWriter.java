package io.smoibridge.service.request;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.commit.PerTransaction;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.metrics.ReplyTally;
import io.smoibridge.service.reply.DeadLetters;
import io.smoibridge.service.reply.FinalReply;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.reply.ReplyAddress;
import io.smoibridge.service.reply.ReplyAddressResolver;
import io.smoibridge.service.reply.ReplySubject;
import io.smoibridge.service.request.admission.RoutePolicy;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.TopicFacts;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import reactor.core.publisher.Mono;

/** Stages one partition's replies and dead letters, and counts them once they commit. Owned by the pipeline thread. */
public final class ReplyWriter {

    private record Counted(ReplyTally tally, Time time) implements Outbox.CommitListener {
        @Override
        public void committed(long ownedAt) {
            tally.count(time.millis());
        }
    }

    private final RoutePolicy policy;
    private final ReplyAddressResolver addresses;
    private final TopicFacts replyTopic;
    private final TopicFacts deadLetterTopic;
    private final Outbox outbox;
    private final BridgeMetrics metrics;
    private final PerTransaction<Counted> counted;

    public ReplyWriter(
            RoutePolicy policy,
            ReplyAddressResolver addresses,
            TopicFacts replyTopic,
            TopicFacts deadLetterTopic,
            Outbox outbox,
            BridgeMetrics metrics,
            Time time) {
        this.policy = policy;
        this.addresses = addresses;
        this.replyTopic = replyTopic;
        this.deadLetterTopic = deadLetterTopic;
        this.outbox = outbox;
        this.metrics = metrics;
        this.counted = new PerTransaction<>(
                outbox, () -> new Counted(metrics.replyTally(policy.route().requests()), time));
    }

    Mono<ReplyAddress> addressOf(ConsumerRecord<byte[], byte[]> record) {
        return addresses.resolve(record, policy.route(), replyTopic);
    }

    /** The reply to a record that is no request. One that could not even be decoded is kept as a dead letter. */
    FinalReply reject(ConsumerRecord<byte[], byte[]> record, BadRecordException bad) {
        Refusal refusal = Refusal.of(bad);
        if (bad.code() != BadRecordException.Code.INVALID) {
            outbox.add(DeadLetters.of(record, refusal, deadLetterTopic));
            outbox.afterCommit(ownedAt -> metrics.deadLetter(policy.route().requests()));
        }
        return FinalReply.of(
                ReplySubject.of(record, bad.requestId(), bad.command()).rejected(refusal));
    }

    /** The SMP cannot be made to wait, so while Kafka is away parts are left out. The final reply is not. */
    void writePart(ReplyAddress address, Reply part) {
        if (outbox.hasRoom()) {
            outbox.add(address.record(part, null));
        }
    }

    void writeFinal(ConsumerRecord<byte[], byte[]> request, ReplyAddress address, FinalReply answer) {
        Reply reply = answer.reply();
        String command = reply.getCommand();

        outbox.add(address.record(reply, answer.avro()));
        if (address.leavesRoute() && (address.problem() != null || (command != null && policy.isWrite(command)))) {
            outbox.add(address.routeCopy(reply, answer.avro()));
        }
        counted.get().tally().add(command, reply.getStatus(), reply.getReplayed(), request.timestamp());
        if (reply.getStatus() == Status.REJECTED) {
            counted.get().tally().rejected(reply.getError().getCode());
        }
    }
}
