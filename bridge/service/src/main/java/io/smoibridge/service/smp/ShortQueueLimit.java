package io.smoibridge.service.smp;

/**
 * Finds how many permits the lower routes may hold without forming a queue inside the SMP. No priority reaches into that
 * queue, and {@link AdaptiveLimit} lets it grow to a second. This limit goes by rounds of answers. It falls when a
 * round's mean time exceeds the best one by half, unless the answers scatter by as much among themselves. Owned by the
 * pipeline thread.
 */
final class ShortQueueLimit {
    private static final int FIRST = 4;
    private static final int FEWEST_ANSWERS = 16;
    private static final double NEGLIGIBLE_NANOS = 2e6;
    private static final double CUT = 0.75;
    private static final double GROWTH = 1.125;

    /** The best time may itself have been taken behind a queue, which only a round at half the limit can show. */
    private static final int ROUNDS_BETWEEN_DIPS = 64;

    private final int ceiling;
    private int limit = FIRST;
    private double best = Double.NaN;
    private boolean doubling = true;
    private int rounds;

    private long roundStart;
    private int answers;
    private double sum;
    private double sumOfSquares;
    private int mostHeld;

    ShortQueueLimit(int ceiling, long now) {
        this.ceiling = ceiling;
        this.roundStart = now;
    }

    int get() {
        return limit;
    }

    /** Takes the time to an ACK's first part, and the permits that the lower routes hold. */
    void answered(long sentAt, long nanos, int held) {
        // What was sent under an earlier limit says nothing about this one.
        if (sentAt - roundStart < 0) {
            return;
        }
        answers++;
        sum += (double) nanos;
        sumOfSquares += (double) nanos * nanos;
        mostHeld = Math.max(mostHeld, held);
        if (answers >= Math.max(FEWEST_ANSWERS, mostHeld)) {
            double mean = sum / answers;
            double scatter = Math.sqrt(Math.max(0, sumOfSquares / answers - mean * mean));
            limit = Math.max(AdaptiveLimit.LOWEST, Math.min(ceiling, (int) judge(mean, scatter)));
            roundStart = sentAt + nanos;
            answers = 0;
            sum = 0;
            sumOfSquares = 0;
            mostHeld = 0;
        }
    }

    private double judge(double mean, double scatter) {
        double slack = Math.max(NEGLIGIBLE_NANOS, Math.max(best / 2, scatter));
        int used = Math.min(limit, mostHeld);
        if (Double.isNaN(best) || (mean > best + slack && limit == AdaptiveLimit.LOWEST)) {
            // So few commands form no queue: this is what they take now.
            best = mean;
            doubling = true;
        } else if (mean > best + slack) {
            doubling = false;
            return used * CUT;
        } else if (mean < best * CUT - scatter || ++rounds % ROUNDS_BETWEEN_DIPS == 0) {
            best = Math.min(best, mean);
            return used / 2.0;
        }
        best = Math.min(best, mean);
        return used < limit ? limit : doubling ? 2 * limit : Math.max(limit + 1, limit * GROWTH);
    }
}
