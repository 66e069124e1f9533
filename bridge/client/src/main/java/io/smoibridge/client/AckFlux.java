package io.smoibridge.client;

import io.smoibridge.codec.mml.Message;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;

/**
 * One sending of a call: the flux of its ACK's parts, and the subscription to it. A second subscriber is refused, so a
 * stray {@code retry()} cannot run a write twice. Any thread may subscribe, request and cancel; the rest belongs to
 * the event loop.
 */
final class AckFlux extends Flux<Message> implements Subscription {
    static final long UNREAD_LIMIT = 16 << 20;

    private static final int PART_OVERHEAD = 256;
    private static final AtomicLongFieldUpdater<AckFlux> DEMAND =
            AtomicLongFieldUpdater.newUpdater(AckFlux.class, "demand");
    private static final AtomicIntegerFieldUpdater<AckFlux> SUBSCRIBED =
            AtomicIntegerFieldUpdater.newUpdater(AckFlux.class, "subscribed");

    final Call call;
    final long sendBy;
    final @Nullable Consumer<List<Message>> lateAck;
    private final CallQueue queue;

    private CoreSubscriber<? super Message> subscriber = Operators.emptySubscriber();
    private volatile long demand;

    @SuppressWarnings("UnusedVariable") // Read through its updater.
    private volatile int subscribed;

    private volatile boolean over;
    private volatile @Nullable Queue<Message> unread;
    private long unreadWeight;
    private boolean ended;
    private boolean draining;
    private @Nullable SmoiException failure;

    AckFlux(CallQueue queue, Call call, long sendBy, @Nullable Consumer<List<Message>> lateAck) {
        this.queue = queue;
        this.call = call;
        this.sendBy = sendBy;
        this.lateAck = lateAck;
    }

    /** Roughly the size of a part, such that empty ones count too. */
    static int weight(Message part) {
        return PART_OVERHEAD + part.text().length();
    }

    @Override
    public void subscribe(CoreSubscriber<? super Message> actual) {
        if (!SUBSCRIBED.compareAndSet(this, 0, 1)) {
            Operators.error(
                    actual,
                    new IllegalStateException(
                            "A second subscription would send the command again; call send again if that is meant"));
            return;
        }
        subscriber = actual;
        actual.onSubscribe(this);
        queue.submit(this);
    }

    @Override
    public void request(long count) {
        if (Operators.validate(count)) {
            Operators.addCap(DEMAND, this, count);
            if (unread != null) {
                queue.onLoop(this::drain);
            }
        }
    }

    @Override
    public void cancel() {
        over = true;
    }

    /** Whether the subscriber has left, or has had its last signal. */
    boolean isOver() {
        return over;
    }

    void part(Message part, boolean last) {
        if (over || ended) {
            return;
        }
        if (unread == null && demand > 0) {
            emit(part);
        } else {
            hold(part);
        }
        ended |= last;
        drain();
    }

    void fail(SmoiException error) {
        if (!ended) {
            ended = true;
            failure = error;
            drain();
        }
    }

    private void hold(Message part) {
        unreadWeight += weight(part);
        if (unreadWeight > UNREAD_LIMIT) {
            fail(UnansweredException.overrun());
            return;
        }
        Queue<Message> parts = unread;
        if (parts == null) {
            parts = new ArrayDeque<>();
            unread = parts;
        }
        parts.add(part);
    }

    private void drain() {
        if (draining) {
            return;
        }
        draining = true;
        Queue<Message> parts = unread;
        while (parts != null && !parts.isEmpty() && !over && demand > 0) {
            Message part = parts.remove();
            unreadWeight -= weight(part);
            emit(part);
        }
        draining = false;
        if (ended && !over && (parts == null || parts.isEmpty())) {
            finish();
        }
    }

    /** A subscriber that throws loses its own call, not the link that others share. */
    private void emit(Message part) {
        Operators.produced(DEMAND, this, 1);
        try {
            subscriber.onNext(part);
        } catch (RuntimeException e) {
            over = true;
            Operators.onErrorDropped(e, subscriber.currentContext());
        }
    }

    private void finish() {
        over = true;
        try {
            if (failure == null) {
                subscriber.onComplete();
            } else {
                subscriber.onError(failure);
            }
        } catch (RuntimeException e) {
            Operators.onErrorDropped(e, subscriber.currentContext());
        }
    }
}
