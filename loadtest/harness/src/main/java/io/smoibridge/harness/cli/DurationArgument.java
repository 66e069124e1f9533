package io.smoibridge.harness.cli;

import io.smoibridge.codec.text.Durations;
import java.time.Duration;
import picocli.CommandLine.TypeConversionException;

/** Reads a duration on the command line, where a bare 0 will do. */
final class DurationArgument {

    private DurationArgument() {}

    static Duration parse(String text) {
        return text.equals("0")
                ? Duration.ZERO
                : Durations.parse(text)
                        .orElseThrow(() -> new TypeConversionException(
                                "give a whole number and a unit, such as 500ms, 10s, 5m or 1h"));
    }
}
