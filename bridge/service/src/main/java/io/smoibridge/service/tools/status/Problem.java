package io.smoibridge.service.tools.status;

import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;

/** Something that {@code status} finds wrong, in a sentence or two. */
public record Problem(Level level, String text) {
    /** From best to worst, in the words of {@code check}. */
    public enum Level {
        OK,
        /** Someone should look. */
        WARN,
        /** Requests are not served, or will not be after a restart. */
        FAIL
    }

    static Problem warn(String text) {
        return new Problem(Level.WARN, text);
    }

    static Problem fail(String text) {
        return new Problem(Level.FAIL, text);
    }

    static Level worst(List<Problem> problems) {
        return problems.stream().map(Problem::level).reduce(Level.OK, BinaryOperator.maxBy(Comparator.naturalOrder()));
    }
}
