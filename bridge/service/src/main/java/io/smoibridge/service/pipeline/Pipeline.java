package io.smoibridge.service.pipeline;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.service.admission.Decision;
import io.smoibridge.service.admission.Order;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.reply.Addresses;
import io.smoibridge.service.reply.Answer;
import io.smoibridge.service.reply.DeadLetters;
import io.smoibridge.service.reply.Formats;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.reply.ReplyAddress;
import io.smoibridge.service.reply.Subject;
import java.time.Clock;
import reactor.core.publisher.Mono;

/**
 * The way of a request, from its turn in its key's order to its reply.
 *
 * <pre>
 * poll → wait for key → decode → admit → wait for slot → claim ═╗→ send → ACK → settle → reply ═╗
 *                                                               ╚═══ Kafka transactions ════════╝
 * </pre>
 *
 * Every signal comes on the pipeline thread.
 */
record Pipeline(Addresses addresses, Formats formats, Smp smp, BridgeMetrics metrics, Clock clock) {

    /** Completes with no reply only where the partition is being handed over. */
    Mono<?> serve(Job job) {
        return addresses
                .of(job.record(), job.shard().route(), job.shard().replyTopic())
                .flatMap(address -> formats.read(job.record())
                        .flatMap(request -> answer(job, address, request))
                        .onErrorResume(BadRecordException.class, bad -> Mono.just(reject(job, bad)))
                        .doOnNext(answer -> reply(job, address, answer)));
    }

    private Mono<Answer> answer(Job job, ReplyAddress address, Request request) {
        Subject subject = job.subject(request.getRequestId(), request.getCommand());
        Decision decision;
        try {
            decision = job.shard().admission().admit(job.record(), subject, request, address.problem());
        } catch (Refusal refusal) {
            return Mono.just(Answer.of(subject.rejected(refusal)));
        }
        return decision instanceof Order order
                ? Errand.run(smp, job.shard(), order, address)
                : Mono.just(Answer.of(((Decision.Stored) decision).reply()));
    }

    private Answer reject(Job job, BadRecordException bad) {
        Refusal refusal = Refusal.of(bad);
        if (bad.code() != BadRecordException.Code.INVALID) {
            job.shard()
                    .outbox()
                    .add(DeadLetters.of(job.record(), refusal, job.shard().deadLetterTopic()));
            job.shard()
                    .outbox()
                    .afterCommit(ownedAt -> metrics.deadLetter(job.record().topic()));
        }
        return Answer.of(job.subject(bad.requestId(), bad.command()).rejected(refusal));
    }

    /** The reply, a write's outcome and the offset are staged in one task, and so commit as one. */
    private void reply(Job job, ReplyAddress address, Answer answer) {
        Shard shard = job.shard();
        Reply reply = answer.reply();
        shard.outbox().add(address.record(reply, answer.avro()));
        if (address.awayFromHome()
                && reply.getCommand() != null
                && shard.policy().isWrite(reply.getCommand())) {
            shard.outbox().add(address.homeCopy(reply, answer.avro()));
        }
        shard.offsets().answer(job.offset());
        // Taken apart, so that the reply's rows are not held until the commit.
        String command = reply.getCommand();
        Status status = reply.getStatus();
        boolean replayed = reply.getReplayed();
        long producedAt = job.record().timestamp();
        shard.outbox()
                .afterCommit(ownedAt -> metrics.replied(
                        shard.route().requests(), command, status, replayed, clock.millis() - producedAt));
    }
}
