package io.smoibridge.service.config;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Gathers what is wrong with a file, so that the operator hears all of it at once. */
final class Problems {
    /** The line of something that the file does not have. */
    static final int NO_LINE = Integer.MAX_VALUE;

    private record Problem(int line, String text) {}

    private final String file;
    private final List<Problem> errors = new ArrayList<>();
    private final List<Problem> warnings = new ArrayList<>();

    Problems(String file) {
        this.file = file;
    }

    void error(int line, String key, String mend) {
        errors.add(new Problem(line, key + ": " + mend));
    }

    void warning(int line, String key, String mend) {
        warnings.add(new Problem(line, key + ": " + mend));
    }

    /** For a fault that leaves the rest of the file unreadable. */
    ConfigException fatal(int line, String mend) {
        errors.add(new Problem(line, mend));
        return new ConfigException(describe(errors));
    }

    void throwIfAny() {
        if (!errors.isEmpty()) {
            throw new ConfigException(describe(errors));
        }
    }

    List<String> warnings() {
        return describe(warnings);
    }

    private List<String> describe(List<Problem> problems) {
        return problems.stream()
                .sorted(Comparator.comparingInt(Problem::line))
                .map(problem -> file + (problem.line() == NO_LINE ? "" : ":" + problem.line()) + ": " + problem.text())
                .distinct()
                .toList();
    }
}
