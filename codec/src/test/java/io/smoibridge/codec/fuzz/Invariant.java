package io.smoibridge.codec.fuzz;

/** An assertion that is cheap enough for millions of runs, and keeps a library's code out of the coverage. */
final class Invariant {
    private Invariant() {}

    static void require(boolean holds, String invariant) {
        if (!holds) {
            throw new AssertionError("broken: " + invariant);
        }
    }
}
