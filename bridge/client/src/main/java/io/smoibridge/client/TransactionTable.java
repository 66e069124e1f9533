package io.smoibridge.client;

import io.netty.util.collection.IntObjectHashMap;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.mml.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The transactions of one link that await an ACK. An id is given out once, so an ACK that is late or doubled can find
 * nothing but its own transaction. Owned by the event loop.
 */
final class TransactionTable {
    /** With a first id up to 2^30, this keeps the sign bit clear and leaves ids over for the logouts. */
    static final int MOST_IDS = 1_000_000_000;

    private static final int LATE_WEIGHT_LIMIT = 4 << 20;

    private final IntObjectHashMap<PendingTransaction> byId = new IntObjectHashMap<>(64, 0.25f);
    private final AtomicInteger inFlight;
    private final int lastId;
    private int nextId;
    private long lateWeight;

    TransactionTable(int ids, AtomicInteger inFlight) {
        // Random, for an SMP that assigns session ids and repeats them after its own restart.
        this.nextId = 1 + (Session.randomId() >>> 1);
        this.lastId = nextId + ids - 1;
        this.inFlight = inFlight;
    }

    boolean hasIds() {
        return nextId <= lastId;
    }

    int takeId() {
        return nextId++;
    }

    void add(PendingTransaction transaction) {
        byId.put(key(transaction.id), transaction);
        count(transaction, 1);
    }

    /** False if it had gone already. */
    boolean remove(PendingTransaction transaction) {
        if (byId.remove(key(transaction.id)) == null) {
            return false;
        }
        count(transaction, -1);
        if (transaction instanceof PendingTransaction.Late late) {
            lateWeight -= late.weight;
        }
        return true;
    }

    @Nullable
    PendingTransaction answeredBy(Frame frame, Message message) {
        if (!isAnswer(frame, message)) {
            return null;
        }
        PendingTransaction transaction = byId.get(key(frame.transactionId()));
        return transaction != null && transaction.isAnsweredBy(frame, message) ? transaction : null;
    }

    /** Gives the transaction up if the link holds too much already: half an ACK would mislead. */
    boolean keep(PendingTransaction.Late late, Message part) {
        late.parts.add(part);
        late.weight += AckFlux.weight(part);
        lateWeight += AckFlux.weight(part);
        if (lateWeight > LATE_WEIGHT_LIMIT) {
            remove(late);
            return false;
        }
        return true;
    }

    /** A copy, so that the caller may remove them. */
    List<PendingTransaction> select(Predicate<PendingTransaction> wanted) {
        List<PendingTransaction> selected = new ArrayList<>();
        for (PendingTransaction transaction : byId.values()) {
            if (wanted.test(transaction)) {
                selected.add(transaction);
            }
        }
        return selected;
    }

    boolean isEmpty() {
        return byId.isEmpty();
    }

    /** What the SMP starts by itself has ids of its own, which may equal ours. Garbled text can still be an answer. */
    static boolean isAnswer(Frame frame, Message message) {
        return switch (message.kind()) {
            case ACK -> true;
            case NOTIFY -> false;
            case OTHER ->
                frame.transactionControl() != TransactionControl.TXBEG
                        && !message.command().equals("MON");
        };
    }

    private void count(PendingTransaction transaction, int change) {
        transaction.session.awaited += change;
        if (transaction instanceof PendingTransaction.Open) {
            transaction.session.busy += change;
            inFlight.lazySet(inFlight.get() + change);
        }
    }

    /** One to one. Consecutive keys would form a single run in the table, which every removal would walk. */
    private static int key(int id) {
        return id * 0x9E3779B9;
    }
}
