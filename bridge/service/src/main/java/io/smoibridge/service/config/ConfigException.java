package io.smoibridge.service.config;

import java.util.List;

/** A configuration that cannot be used. The message has one line for each problem, and never holds a secret. */
public final class ConfigException extends RuntimeException {
    private final List<String> problems;

    ConfigException(List<String> problems) {
        super(String.join("\n", problems), null, false, false);
        this.problems = List.copyOf(problems);
    }

    /** Each as {@code file:line: key: mend}, in the order of the file. */
    public List<String> problems() {
        return problems;
    }
}
