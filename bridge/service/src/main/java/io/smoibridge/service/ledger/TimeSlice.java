package io.smoibridge.service.ledger;

/** One read's turn on a restore thread. A read that has more to do when its turn is over goes on at its next one. */
public interface TimeSlice {

    /** False once nobody waits for the result. */
    boolean isWanted();

    /** Whether other reads have waited long enough. */
    boolean isOver();
}
