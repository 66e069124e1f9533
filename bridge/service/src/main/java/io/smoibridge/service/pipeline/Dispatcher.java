package io.smoibridge.service.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Reply;
import io.smoibridge.service.admission.Order;
import io.smoibridge.service.admission.Timeliness;
import io.smoibridge.service.claims.Attempt;
import io.smoibridge.service.claims.Claims;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.Stamp;
import io.smoibridge.service.order.Gate;
import io.smoibridge.service.reply.Answer;
import io.smoibridge.service.reply.Fitting;
import io.smoibridge.service.reply.ReplyAddress;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.util.SplittableRandom;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Takes an admitted order to the SMP: through the gate, and for a write through its claim. Owned by the pipeline thread. */
final class Dispatcher {

    private static final Retry UNTIL_SENT = Retry.indefinitely().filter(Resend.class::isInstance);
    private static final int KEY_LENGTH = 256;
    private static final int SENT_LENGTH = 16 * 1024;

    private final Smp smp;
    private final Gate gate;
    private final PipelineThread thread;
    private final Clock clock;
    private final SplittableRandom tokens = new SplittableRandom(new SecureRandom().nextLong());

    Dispatcher(Smp smp, Gate gate, PipelineThread thread, Clock clock) {
        this.smp = smp;
        this.gate = gate;
        this.thread = thread;
        this.clock = clock;
    }

    /** Fails with a {@link Refusal} if its time runs out first, and is empty if the partition is handed over first. */
    Mono<Answer> run(Shard shard, Order order, ReplyAddress address) {
        Exchange exchange = new Exchange(smp, order, part -> stream(shard.outbox(), address, part));
        Mono<Answer> oneTry = slot(shard, order).flatMap(admitted -> holdingSlot(shard, order, exchange));
        // Retrying costs every subscriber something, so it is set up only once it is needed.
        return oneTry.onErrorResume(
                Resend.class, resend -> oneTry.subscribeOn(thread.scheduler()).retryWhen(UNTIL_SENT));
    }

    private Mono<Order> slot(Shard shard, Order order) {
        Mono<Order> slot = gate.enter(shard.route().requests(), order);
        Instant deadline = order.request().getDeadline();
        if (deadline == null || order.timeLeft(clock).equals(Order.FAR_OFF)) {
            return slot;
        }
        return Mono.defer(() -> slot.timeout(
                order.timeLeft(clock), Mono.error(() -> Timeliness.expired(deadline)), thread.scheduler()));
    }

    private Mono<Answer> holdingSlot(Shard shard, Order order, Exchange exchange) {
        shard.slotTaken();
        return Mono.defer(() -> send(shard, order, exchange)).doFinally(signal -> {
            shard.slotFreed();
            gate.leave();
        });
    }

    private Mono<Answer> send(Shard shard, Order order, Exchange exchange) {
        if (shard.draining()) {
            return Mono.empty();
        }
        shard.timeliness().check(order);
        Digest content = order.content();
        return content == null
                ? exchange.send(System.nanoTime(), null).map(Answer::of)
                : write(shard, new Attempt(claim(order, content)), exchange);
    }

    /** The only way for a write to reach the socket leads through its committed claim. */
    private Mono<Answer> write(Shard shard, Attempt attempt, Exchange exchange) {
        Claims claims = shard.claims();
        return claims.claim(attempt).flatMap(ownedAt -> {
            if (shard.draining()) {
                claims.release(attempt);
                return Mono.empty();
            }
            claims.sending(attempt);
            // Subscribed to apart from the chain: if the partition is dropped, the outcome is still wanted.
            return Mono.create(sink -> exchange.send(ownedAt, late -> claims.settle(attempt, late))
                    .subscribe(outcome -> sink.success(claims.settle(attempt, outcome)), error -> {
                        if (error instanceof Resend) {
                            claims.release(attempt);
                            sink.error(error);
                        } else {
                            thread.fail(error);
                        }
                    }));
        });
    }

    private Entry.Claim claim(Order order, Digest content) {
        ConsumerRecord<byte[], byte[]> record = order.record();
        return new Entry.Claim(
                order.request().getRequestId(),
                new Stamp(tokens.nextLong(), clock.millis(), content, record.offset(), record.timestamp()),
                Fitting.cut(new String(record.key(), UTF_8), KEY_LENGTH),
                order.command().name(),
                Fitting.cut(smp.catalogue().secrets().describe(order.command()), SENT_LENGTH));
    }

    /** The SMP cannot be made to wait, so while Kafka is away parts are left out. The final reply is not. */
    private static void stream(Outbox outbox, ReplyAddress address, Reply part) {
        if (outbox.hasRoom()) {
            outbox.add(address.record(part, null));
        }
    }
}
