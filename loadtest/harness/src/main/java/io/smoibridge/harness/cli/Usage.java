package io.smoibridge.harness.cli;

import java.time.Duration;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Checks of options that picocli cannot make. */
final class Usage {
    static final int LAST_PORT = 65_535;

    private Usage() {}

    static void require(CommandSpec command, boolean condition, String complaint) {
        if (!condition) {
            throw new ParameterException(command.commandLine(), complaint);
        }
    }

    static boolean isGiven(CommandSpec command, String option) {
        return command.commandLine().getParseResult().hasMatchedOption(option);
    }

    static void requireRange(CommandSpec command, String option, Duration value, Duration min, Duration max) {
        require(
                command,
                value.compareTo(min) >= 0 && value.compareTo(max) <= 0,
                option + " must be from " + min.toSeconds() + "s to " + max.toHours() + "h.");
    }

    static void requireRange(CommandSpec command, String option, long value, long min, long max) {
        if (value < min || value > max) {
            throw new ParameterException(
                    command.commandLine(), option + " must be from " + min + " to " + max + ", not " + value + ".");
        }
    }
}
