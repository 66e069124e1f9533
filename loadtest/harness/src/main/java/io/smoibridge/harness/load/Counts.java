package io.smoibridge.harness.load;

/**
 * What became of a run's requests, those of the warm-up included.
 *
 * @param unsent due, but the generator or Kafka was too slow or the run gave up
 * @param errors final replies other than SUCCEEDED
 * @param doubled final replies beyond a request's first
 * @param misdirected successes that name another subscriber than their key
 */
public record Counts(
        long sent, long unsent, long succeeded, long errors, long unanswered, long doubled, long misdirected) {

    /** Whether all that was due was sent, and succeeded with exactly one reply. */
    public boolean flawless() {
        return unsent + errors + unanswered + doubled + misdirected == 0;
    }
}
