package io.smoibridge.service.smp;

/** Tells whether a route's permits are granted so fast that a partition's whole buffer gets its turn within moments. */
final class GrantRate {

    private static final int BRISK_GRANTS_IN_A_TICK = 500;

    private int grants;
    private boolean brisk;

    void granted() {
        grants++;
    }

    void tick() {
        brisk = grants >= BRISK_GRANTS_IN_A_TICK;
        grants = 0;
    }

    boolean isBrisk() {
        return brisk;
    }
}
