package io.smoibridge.service.doubts;

import io.smoibridge.schemas.DoubtState;

/** What one answer from the SMP's log says about a doubt. */
sealed interface Finding {

    record Verdict(DoubtState state, String evidence) implements Finding {}

    /** The write is not known to have run, and the log may not be complete yet. */
    record NotYet() implements Finding {}

    /** The answer came, and is no proof either way. */
    record Unclear(String why) implements Finding {}

    /** The query itself failed. */
    record NoAnswer(String why) implements Finding {}
}
