package io.smoibridge.harness.cli;

import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Checks of options that picocli cannot make. */
final class Usage {
    static final int LAST_PORT = 65_535;

    private Usage() {}

    static void requireRange(CommandSpec command, String option, long value, long min, long max) {
        if (value < min || value > max) {
            throw new ParameterException(
                    command.commandLine(), option + " must be from " + min + " to " + max + ", not " + value + ".");
        }
    }
}
