package io.smoibridge.service.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Reply;
import io.smoibridge.service.admission.Order;
import io.smoibridge.service.admission.Timeliness;
import io.smoibridge.service.claims.Attempt;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.Stamp;
import io.smoibridge.service.order.Gate;
import io.smoibridge.service.reply.Answer;
import io.smoibridge.service.reply.Fitting;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.reply.ReplyAddress;
import java.time.Instant;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Takes one admitted order to the SMP and back. It is one object rather than a chain of operators, since thousands are
 * in flight and each garbage collection copies them all. Owned by the pipeline thread.
 *
 * <pre>
 * WAITING ──→ CLAIMING ──→ SENDING ──→ OVER      a read skips CLAIMING
 *    ▲────────────────────────┘                  it was certainly not run, or it is a read whose link failed
 * </pre>
 */
final class Errand implements Gate.Waiter, LongConsumer, Exchange.Listener, Disposable {
    private enum State {
        WAITING,
        CLAIMING,
        SENDING,
        OVER
    }

    private static final int KEY_LENGTH = 256;
    private static final int SENT_LENGTH = 16 * 1024;

    private final Smp smp;
    private final Shard shard;
    private final Order order;
    private final ReplyAddress address;
    private final MonoSink<Answer> sink;
    private final Exchange exchange;
    private State state = State.WAITING;
    private @Nullable Attempt attempt;
    private @Nullable Disposable deadlineTimer;

    private Errand(Smp smp, Shard shard, Order order, ReplyAddress address, MonoSink<Answer> sink) {
        this.smp = smp;
        this.shard = shard;
        this.order = order;
        this.address = address;
        this.sink = sink;
        this.exchange = new Exchange(smp, order, this);
    }

    /** Is empty if the partition is handed over first. */
    static Mono<Answer> run(Smp smp, Shard shard, Order order, ReplyAddress address) {
        return Mono.create(sink -> {
            Errand errand = new Errand(smp, shard, order, address, sink);
            sink.onCancel(errand);
            errand.awaitSlot();
        });
    }

    private void awaitSlot() {
        if (state != State.WAITING) {
            return;
        }
        Instant deadline = order.deadline();
        if (deadline != null && !order.timeLeft(smp.clock()).equals(Order.FAR_OFF)) {
            deadlineTimer = smp.thread().after(order.timeLeft(smp.clock()), () -> expire(deadline));
        }
        shard.line().enter(this);
    }

    private void expire(Instant deadline) {
        shard.line().withdraw(this);
        end(rejected(Timeliness.expired(deadline)));
    }

    @Override
    public Gate.Line line() {
        return shard.line();
    }

    @Override
    public void admitted() {
        stopTimer();
        shard.slotTaken();
        if (shard.draining()) {
            endUnsent(null);
            return;
        }
        try {
            shard.timeliness().check(order);
        } catch (Refusal refusal) {
            endUnsent(rejected(refusal));
            return;
        }
        Order.Write write = order.write();
        if (write == null) {
            send(System.nanoTime());
        } else {
            state = State.CLAIMING;
            attempt = new Attempt(claim(write));
            shard.claims().claim(attempt, this);
        }
    }

    /** The claim has committed. This is the only way for a write to reach the socket. */
    @Override
    public void accept(long ownedAt) {
        if (shard.draining()) {
            shard.claims().release(requireNonNull(attempt));
            endUnsent(null);
        } else {
            shard.claims().sending(requireNonNull(attempt));
            send(ownedAt);
        }
    }

    private void send(long leaseFrom) {
        state = State.SENDING;
        exchange.send(leaseFrom);
    }

    /** The SMP cannot be made to wait, so while Kafka is away parts are left out. The final reply is not. */
    @Override
    public void streamed(Reply part) {
        if (shard.outbox().hasRoom()) {
            shard.outbox().add(address.record(part, null));
        }
    }

    @Override
    public void ended(Reply outcome) {
        end(attempt == null ? Answer.of(outcome) : shard.claims().settle(attempt, outcome));
        shard.slotFreed(exchange.wasPrompt());
    }

    @Override
    public void endedLate(Reply outcome) {
        shard.claims().settle(requireNonNull(attempt), outcome);
    }

    @Override
    public void sendAgain() {
        if (attempt != null) {
            shard.claims().release(attempt);
        }
        state = shard.closed() ? State.OVER : State.WAITING;
        shard.slotFreed(false);
        smp.thread().execute(this::awaitSlot);
    }

    /** The partition is dropped. A command that is under way runs on, since its outcome is still wanted. */
    @Override
    public void dispose() {
        if (state == State.WAITING) {
            state = State.OVER;
            stopTimer();
            shard.line().withdraw(this);
        } else if (state == State.CLAIMING) {
            state = State.OVER;
            shard.slotFreed(false);
        }
    }

    private void endUnsent(@Nullable Answer answer) {
        end(answer);
        shard.slotFreed(false);
    }

    private void end(@Nullable Answer answer) {
        state = State.OVER;
        shard.admission().finished(order);
        sink.success(answer);
    }

    private void stopTimer() {
        if (deadlineTimer != null) {
            deadlineTimer.dispose();
            deadlineTimer = null;
        }
    }

    private Answer rejected(Refusal refusal) {
        return Answer.of(order.subject().rejected(refusal));
    }

    private Entry.Claim claim(Order.Write write) {
        ConsumerRecord<byte[], byte[]> record = order.record();
        return new Entry.Claim(
                write.requestId(),
                new Stamp(
                        smp.tokens().nextLong(),
                        smp.clock().millis(),
                        write.content(),
                        record.offset(),
                        record.timestamp()),
                Fitting.cut(new String(record.key(), UTF_8), KEY_LENGTH),
                order.call().spec().name(),
                Fitting.cut(write.sent(), SENT_LENGTH));
    }
}
