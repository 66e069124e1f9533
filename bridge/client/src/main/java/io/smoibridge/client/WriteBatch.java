package io.smoibridge.client;

import io.smoibridge.codec.frame.Frame;
import java.util.ArrayList;
import java.util.List;

/** The calls that go to one link in one buffer, with one flush. Owned by the event loop. */
final class WriteBatch {
    /** At most this and one frame can be left over when a socket is full. */
    private static final int MOST_BYTES = 64 * 1024;

    private final List<PendingTransaction.Open> transactions = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();
    private final long now;
    private long timeLeft = Long.MAX_VALUE / 2;
    private int bytes;

    WriteBatch(long now) {
        this.now = now;
    }

    boolean hasRoom(int mostCalls) {
        return frames.size() < mostCalls && bytes < MOST_BYTES;
    }

    boolean isEmpty() {
        return frames.isEmpty();
    }

    void add(PendingTransaction.Open transaction, Frame frame) {
        transactions.add(transaction);
        frames.add(frame);
        bytes += SmoiChannelHandler.FRAME_OVERHEAD + frame.payload().length;
        timeLeft = Math.min(timeLeft, transaction.ackFlux.sendBy - now);
    }

    /** If the process was held up while the batch was made, and a call is now late, all go back to the queue. */
    void write(SmoiChannelHandler handler, TransactionTable open, CallQueue queue) {
        if (!handler.sendBy(frames, bytes, now + timeLeft)) {
            for (int i = transactions.size() - 1; i >= 0; i--) {
                open.remove(transactions.get(i));
                queue.putBack(transactions.get(i).ackFlux);
            }
        }
    }
}
