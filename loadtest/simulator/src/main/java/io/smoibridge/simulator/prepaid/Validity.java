package io.smoibridge.simulator.prepaid;

import java.time.LocalDate;

/**
 * The last day of each stage of an account's life.
 *
 * @param activeStop for an account that has not been used, the last date of first use
 */
public record Validity(
        boolean used, LocalDate activeStop, LocalDate suspendStop, LocalDate disableStop, LocalDate serviceStop) {
    private static final int SUSPENDED_DAYS = 30;
    private static final int DISABLED_DAYS = 60;

    /** Dates that put an account in that state today. */
    public static Validity of(AccountState state, LocalDate today) {
        int activeDays =
                switch (state) {
                    case IDLE, ACTIVE -> 365;
                    case SUSPENDED -> -1;
                    case DISABLED -> -1 - SUSPENDED_DAYS;
                    case POOL -> -1 - SUSPENDED_DAYS - DISABLED_DAYS;
                };
        return ending(state != AccountState.IDLE, today.plusDays(activeDays), today.plusYears(20));
    }

    public AccountState state(LocalDate today) {
        if (!used) {
            return AccountState.IDLE;
        }
        if (!today.isAfter(activeStop)) {
            return AccountState.ACTIVE;
        }
        if (!today.isAfter(suspendStop)) {
            return AccountState.SUSPENDED;
        }
        return today.isAfter(disableStop) ? AccountState.POOL : AccountState.DISABLED;
    }

    boolean overdue(LocalDate today) {
        return today.isAfter(used ? disableStop : activeStop) || today.isAfter(serviceStop);
    }

    Validity activeUntil(LocalDate day) {
        return ending(true, day, serviceStop);
    }

    private static Validity ending(boolean used, LocalDate activeStop, LocalDate serviceStop) {
        LocalDate suspendStop = activeStop.plusDays(SUSPENDED_DAYS);
        return new Validity(used, activeStop, suspendStop, suspendStop.plusDays(DISABLED_DAYS), serviceStop);
    }
}
