package io.smoibridge.harness.load;

/**
 * One interval of a run. The latencies are of the replies that came in it, and 0 if none did.
 *
 * @param second when it ended, from the start of the warm-up
 * @param outstanding requests that were unanswered then
 * @param warmUp whether all its replies are to requests of the warm-up. If only some are, the latencies leave those out.
 */
public record Sample(
        double second,
        double sentPerSecond,
        double repliesPerSecond,
        double errorsPerSecond,
        long outstanding,
        double p50Ms,
        double p99Ms,
        double maxMs,
        boolean warmUp) {}
