package io.smoibridge.harness.audit;

/** How many final replies a request record may get at one site. */
enum Due {
    NONE(0, 0),
    ONE(1, 1),
    /** The site was lost. */
    AT_MOST_ONE(0, 1),
    /** A transaction was aborted by hand while the request was in flight. */
    AT_MOST_TWO(0, 2);

    private final int least;
    private final int most;

    Due(int least, int most) {
        this.least = least;
        this.most = most;
    }

    boolean allows(long replies) {
        return replies >= least && replies <= most;
    }
}
